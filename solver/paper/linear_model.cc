// lp_solve's own LP format is one that other solvers cannot read, so both are written here.
#include "solver/paper/linear_model.h"

#include <charconv>
#include <cmath>

#include "absl/strings/str_cat.h"

namespace ringsmith::paper {
namespace {

// The shortest text that reads back as the same number.
std::string Number(double value) {
  char text[32];
  return {text, std::to_chars(text, text + sizeof text, value).ptr};
}

std::string RowName(const LinearModel& model, std::size_t row) {
  return absl::StrCat(model.rows[row].kind, "_", row + 1);
}

void AppendSum(const LinearModel& model, const LinearModel::Terms& terms, std::string& text) {
  constexpr std::size_t kTermsPerLine = 6;  // Readers limit the length of a line.
  for (std::size_t i = 0; i < terms.size(); ++i) {
    const auto [variable, factor] = terms[i];
    if (i > 0 && i % kTermsPerLine == 0) text += "\n  ";
    text += factor < 0 ? " - " : " + ";
    if (std::abs(factor) != 1) absl::StrAppend(&text, Number(std::abs(factor)), " ");
    text += model.variables[variable].name;
  }
}

void AppendMpsColumns(const LinearModel& model, std::string& text) {
  std::vector<std::vector<std::pair<std::size_t, double>>> columns(model.variables.size());
  for (std::size_t row = 0; row < model.rows.size(); ++row) {
    for (const auto [variable, factor] : model.rows[row].terms) {
      columns[variable].emplace_back(row, factor);
    }
  }
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const LinearModel::Variable& variable = model.variables[column];
    absl::StrAppend(&text, " ", variable.name, " cost ", Number(variable.cost), "\n");
    for (const auto& [row, factor] : columns[column]) {
      absl::StrAppend(&text, " ", variable.name, " ", RowName(model, row), " ", Number(factor),
                      "\n");
    }
  }
}

}  // namespace

std::string ToLpFormat(const LinearModel& model, const std::vector<std::string>& comments) {
  constexpr const char* kSenses[] = {" <= ", " = ", " >= "};
  std::string text;
  for (const std::string& comment : comments) absl::StrAppend(&text, "\\ ", comment, "\n");
  LinearModel::Terms objective;
  std::string bounds, binaries, generals;
  for (int index = 0; std::cmp_less(index, model.variables.size()); ++index) {
    const LinearModel::Variable& variable = model.variables[index];
    if (variable.cost != 0 || index == 0) objective.push_back({index, variable.cost});
    if (variable.whole) absl::StrAppend(&generals, " ", variable.name, "\n");
    if (variable.binary) {
      absl::StrAppend(&binaries, " ", variable.name, "\n");
    } else {
      absl::StrAppend(&bounds, " ", variable.name, " <= ", Number(variable.upper), "\n");
    }
  }
  text += "Minimize\n cost:";
  AppendSum(model, objective, text);
  text += "\nSubject To\n";
  for (std::size_t row = 0; row < model.rows.size(); ++row) {
    absl::StrAppend(&text, " ", RowName(model, row), ":");
    AppendSum(model, model.rows[row].terms, text);
    absl::StrAppend(&text, kSenses[model.rows[row].sense], Number(model.rows[row].rhs), "\n");
  }
  absl::StrAppend(&text, bounds.empty() ? "" : "Bounds\n", bounds,
                  generals.empty() ? "Binaries\n" : "Generals\n", binaries, generals, "End\n");
  return text;
}

std::string ToMpsFormat(const LinearModel& model, const std::vector<std::string>& comments) {
  constexpr const char* kSenses[] = {" L ", " E ", " G "};
  std::string text;
  for (const std::string& comment : comments) absl::StrAppend(&text, "* ", comment, "\n");
  // CBC takes the file for fixed-column MPS unless its name line ends in FREE.
  text += "NAME rings FREE\nROWS\n N cost\n";
  for (std::size_t row = 0; row < model.rows.size(); ++row) {
    absl::StrAppend(&text, kSenses[model.rows[row].sense], RowName(model, row), "\n");
  }
  text += "COLUMNS\n";
  AppendMpsColumns(model, text);
  text += "RHS\n";
  for (std::size_t row = 0; row < model.rows.size(); ++row) {
    if (model.rows[row].rhs == 0) continue;
    absl::StrAppend(&text, " rhs ", RowName(model, row), " ", Number(model.rows[row].rhs), "\n");
  }
  text += "BOUNDS\n";
  for (const LinearModel::Variable& variable : model.variables) {
    if (variable.binary) {
      absl::StrAppend(&text, " BV bound ", variable.name, "\n");
    } else {
      absl::StrAppend(&text, variable.whole ? " UI bound " : " UP bound ", variable.name, " ",
                      Number(variable.upper), "\n");
    }
  }
  return text + "ENDATA\n";
}

}  // namespace ringsmith::paper
