ringsmith_library(ringsmith_model
  SOURCES bill.cc design.cc rules.cc topology.cc verifier.cc
          base/design_diff.cc base/quoting.cc base/spelling.cc base/utf8.cc
  PUBLIC absl::status absl::statusor
  PRIVATE absl::strings absl::str_format absl::flat_hash_map absl::flat_hash_set)

# lp_solve is LGPL, so we link its shared library, which Debian keeps off the default path.
find_path(LP_SOLVE_INCLUDE_DIR lp_lib.h PATH_SUFFIXES lpsolve REQUIRED)
find_library(LP_SOLVE_LIBRARY NAMES liblpsolve55.so PATH_SUFFIXES lp_solve REQUIRED)
add_library(ringsmith_lp_solve INTERFACE)
target_include_directories(ringsmith_lp_solve SYSTEM INTERFACE ${LP_SOLVE_INCLUDE_DIR})
target_link_libraries(ringsmith_lp_solve INTERFACE ${LP_SOLVE_LIBRARY})

ringsmith_library(ringsmith_solver
  SOURCES
    adopt.cc assemble.cc planner.cc repair.cc
    graph/blocks.cc graph/cover.cc graph/graph.cc graph/levels.cc graph/rounding.cc
    graph/tariff.cc graph/witness.cc
    heuristics/annealer.cc heuristics/diver.cc heuristics/first_fit.cc heuristics/greedy.cc
    heuristics/neighbourhood.cc heuristics/polish.cc heuristics/short_cycles.cc
    heuristics/slot_filler.cc heuristics/soft_diver.cc
    local/draft.cc local/holes.cc local/step.cc
    lp/lp_solve_program.cc
    master/bound_tightener.cc master/column_pool.cc master/cuts.cc master/dual_ascent.cc
    master/dual_bound.cc master/incumbent.cc master/master.cc master/master_row.cc
    master/problem.cc master/rate_cuts.cc master/restricted_lp.cc
    plan/block_task.cc plan/partition.cc plan/plan.cc plan/scheduler.cc plan/warm_state.cc
    pricing/diagram.cc pricing/diagram_pricer.cc pricing/edge_order.cc pricing/longest_path.cc
    pricing/path_search.cc pricing/pricer_source.cc pricing/ring_diagram.cc
    request/coverage.cc request/describe.cc request/given_route.cc request/indexed_topology.cc
    request/proof.cc request/request.cc request/scope.cc request/shares.cc request/survivors.cc
    search/branch_tree.cc search/branching.cc search/hints.cc search/part_solver.cc
    search/rebuilder.cc search/searcher.cc
  PUBLIC ringsmith_model
  PRIVATE ringsmith_lp_solve Threads::Threads absl::strings absl::flat_hash_map
          absl::flat_hash_set absl::inlined_vector)
target_compile_options(ringsmith_solver PRIVATE $<$<CONFIG:Release>:-O2>)

add_subdirectory(paper)
