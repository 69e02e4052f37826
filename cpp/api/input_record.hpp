// The user's matrices, tables and edge lists, as a binding hands them over.
#pragma once
#include "api/commands.hpp"
#include "input/edge_list.hpp"
#include "input/table.hpp"

namespace coblock {

NodeNames read_names(const Request& request);
EdgeList read_edge_list(const Request& request, std::array<int, 2> shape);
Input read_input(const Request& request);

// From `columns` if the request has them, and else from its matrix.
Table read_table(const Request& request);

// Each with y's shape and order, and then as `arrange` leaves it.
Covariates read_covariates(const Request& request, const Input& y,
                           const std::function<void(Input&)>& arrange = nullptr);

}  // namespace coblock
