// One chain's draws as a record, on their way from a worker.
#pragma once
#include "api/field.hpp"
#include "sampler/sampler.hpp"

namespace coblock {

Value chain_record(ChainDraws draws);

// Throws InputError if the record is damaged or comes from other options.
ChainDraws read_chain(const Field& record, std::array<int, 2> shape, const SamplerOptions& options);

}  // namespace coblock
