// A linear model with some whole variables, as plain data.
#ifndef RINGSMITH_SOLVER_PAPER_LINEAR_MODEL_H_
#define RINGSMITH_SOLVER_PAPER_LINEAR_MODEL_H_

#include <string>
#include <utility>
#include <vector>

namespace ringsmith::paper {

// Minimises the variables' cost. Every variable is at least 0.
struct LinearModel {
  struct Variable {
    std::string name{};
    double cost = 0;
    double upper = 1;
    bool binary = false;
    int priority = 0;    // The search branches on the fractional variable where this is highest.
    bool whole = false;  // It is an integer up to `upper`. Only for files, and not beside `binary`.
  };

  struct Term {
    int variable = 0;
    double factor = 1;
  };
  using Terms = std::vector<Term>;

  enum Sense { kAtMost, kEqual, kAtLeast };

  struct Constraint {
    std::string kind{};  // With the row's number, its name in a file.
    Terms terms{};       // No variable twice.
    Sense sense = kAtLeast;
    double rhs = 0;
  };

  int Add(Variable variable) {
    variables.push_back(std::move(variable));
    return static_cast<int>(variables.size()) - 1;
  }

  std::vector<Variable> variables{};
  std::vector<Constraint> rows{};
};

// Comments must not hold line breaks.
std::string ToLpFormat(const LinearModel& model, const std::vector<std::string>& comments);
std::string ToMpsFormat(const LinearModel& model, const std::vector<std::string>& comments);

}  // namespace ringsmith::paper

#endif  // RINGSMITH_SOLVER_PAPER_LINEAR_MODEL_H_
