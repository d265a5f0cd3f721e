#include "solver/master/column_pool.h"

#include <algorithm>
#include <utility>

namespace ringsmith::internal {
namespace {

// The pool's columns hold this many edges in all, and a hundred more per edge of the block.
constexpr int kEntries = 60000;

}  // namespace

ColumnPool::ColumnPool(const Problem& problem)
    : problem_(problem), by_level_(problem.levels().size()) {}

ColumnPtr ColumnPool::Intern(const Cycle& ring) {
  if (ring.tag != 0 && !problem_.IsDeployed(ring)) return Intern(AsDeployed({ring}, {}).front());
  std::weak_ptr<const Column>& known = index_[ring];
  if (ColumnPtr column = known.lock()) return column;
  auto column = std::make_shared<const Column>(Column{ring, problem_.levels().OfRing(ring),
                                                      problem_.Cost(ring),
                                                      problem_.IsDeployed(ring), ++clock_});
  known = column;
  by_level_[column->level].push_back(column);
  entries_ += static_cast<std::int64_t>(ring.size());
  if (entries_ > kEntries + 100 * problem_.graph().num_edges()) Evict();
  return column;
}

// Drops the older half.
void ColumnPool::Evict() {
  std::vector<std::int64_t> times;
  for (const auto& columns : by_level_) {
    for (const ColumnPtr& column : columns) times.push_back(column->last_used);
  }
  const auto median = times.begin() + static_cast<std::ptrdiff_t>(times.size() / 2);
  std::nth_element(times.begin(), median, times.end());
  entries_ = 0;
  for (auto& columns : by_level_) {
    std::erase_if(columns, [&](const ColumnPtr& column) { return column->last_used < *median; });
    for (const ColumnPtr& column : columns) entries_ += column->edges.size();
  }
  absl::erase_if(index_, [](const auto& entry) { return entry.second.expired(); });
}

std::vector<ColumnPtr> ColumnPool::Cheapest(const Prices& prices, int count) const {
  std::vector<std::pair<double, const ColumnPtr*>> found;
  std::vector<double> gains(problem_.graph().num_edges());
  for (std::size_t level = 0; level < by_level_.size(); ++level) {
    prices.Raise(static_cast<int>(level), gains);
    for (const ColumnPtr& column : by_level_[level]) {
      double reduced = prices.price[level];
      for (int e : column->edges) reduced -= gains[e];
      if (reduced < -prices.tolerance) found.emplace_back(reduced, &column);
    }
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const auto& a, const auto& b) { return a.first < b.first; });
  found.resize(std::min<std::size_t>(found.size(), count));
  std::vector<ColumnPtr> columns;
  columns.reserve(found.size());
  for (const auto& [reduced, column] : found) columns.push_back(*column);
  return columns;
}

std::vector<Cycle> ColumnPool::Recent(std::size_t count) const {
  std::vector<const Column*> columns;
  for (const auto& level : by_level_) {
    for (const ColumnPtr& column : level) columns.push_back(column.get());
  }
  std::sort(columns.begin(), columns.end(),
            [](const Column* a, const Column* b) { return a->last_used > b->last_used; });
  columns.resize(std::min(columns.size(), count));
  std::vector<Cycle> rings;
  rings.reserve(columns.size());
  for (const Column* column : columns) rings.push_back(column->edges);
  return rings;
}

}  // namespace ringsmith::internal
