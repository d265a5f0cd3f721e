// Rings that the search has met. The LP holds only a few; scanning the rest is cheaper than
// pricing.
#ifndef RINGSMITH_SOLVER_MASTER_COLUMN_POOL_H_
#define RINGSMITH_SOLVER_MASTER_COLUMN_POOL_H_

#include <cstdint>
#include <memory>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "solver/master/problem.h"
#include "solver/pricing/pricer.h"

namespace ringsmith::internal {

struct Column {
  Cycle edges;
  int level = 0;
  double cost = 0;  // With the charge, if it applies.
  bool deployed = false;
  mutable std::int64_t last_used = 0;  // By the pool's clock.
};
using ColumnPtr = std::shared_ptr<const Column>;

// Bounded: the columns that were used longest ago make room. Not thread-safe.
class ColumnPool {
 public:
  explicit ColumnPool(const Problem& problem);

  // The same ring gives the same column for as long as anyone holds it.
  ColumnPtr Intern(const Cycle& ring);
  void Touch(const Column& column) { column.last_used = ++clock_; }

  // At most `count` columns of negative reduced cost, the lowest first.
  std::vector<ColumnPtr> Cheapest(const Prices& prices, int count) const;
  // At most `count` rings, the most recently used first.
  std::vector<Cycle> Recent(std::size_t count) const;

  std::int64_t entries() const { return entries_; }

 private:
  void Evict();

  const Problem& problem_;
  std::vector<std::vector<ColumnPtr>> by_level_;
  absl::flat_hash_map<Cycle, std::weak_ptr<const Column>> index_;
  std::int64_t entries_ = 0;  // Edges of all columns in `by_level_`.
  std::int64_t clock_ = 0;
};

}  // namespace ringsmith::internal

#endif  // RINGSMITH_SOLVER_MASTER_COLUMN_POOL_H_
