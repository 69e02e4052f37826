// Unseen rows or columns, lined up with the data of a fit.
#pragma once
#include "input/prepare.hpp"

namespace coblock {

// The position of a given node whose cells are not wanted.
constexpr int kLeftOut = -1;

// How the nodes opposite the new ones stand to those of the fit.
struct LineUp {
  int side;                    // of the new nodes
  int size;                    // the fit's nodes on the opposite side
  std::vector<int> positions;  // in the fit, of each given node; empty if they stand as fitted
};

// By name where there are both `given` and `fitted` names, and else by position. Throws InputError
// for nodes that are unknown or ambiguous, or that are lacking and cannot count as absent.
LineUp match_new_nodes(const Input& y_new, int side, int size,
                       const std::vector<std::string>& given,
                       const std::vector<std::string>& fitted);

// For new columns: leaves out the shared rows that the fitted matrix lacks.
void keep_own_rows(LineUp& line_up, const Data& fitted);

// For a fit with parts.
[[noreturn]] void refuse_new_columns();

// Any matrix of y_new's shape, with the new nodes as rows and the fit's nodes, in their order, as
// columns. The cells of a node that y_new lacks are not listed.
Cells lined_up(Cells cells, const LineUp& line_up, Workers& workers);

}  // namespace coblock
