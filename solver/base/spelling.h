// Guesses what a mistyped name was meant to be.
#ifndef RINGSMITH_SOLVER_BASE_SPELLING_H_
#define RINGSMITH_SOLVER_BASE_SPELLING_H_

#include <cstddef>
#include <string>
#include <string_view>

namespace ringsmith {

// Is offered the names that exist, and keeps the one nearest to what was typed.
class NearestName {
 public:
  explicit NearestName(std::string_view typed);

  void Offer(std::string_view name);

  // "; did you mean 'NAME'?", or "" if no name is within a few slips of the keyboard.
  std::string Hint() const;

 private:
  std::string typed_;     // In lower case.
  std::size_t distance_;  // A name must be nearer than this.
  std::string nearest_;
};

// The Hint() for `typed` among `names`.
std::string DidYouMean(std::string_view typed, const auto& names) {
  NearestName nearest(typed);
  for (const auto& name : names) nearest.Offer(name);
  return nearest.Hint();
}

}  // namespace ringsmith

#endif  // RINGSMITH_SOLVER_BASE_SPELLING_H_
