#include "api/commands.hpp"
#include "api/fit_record.hpp"
#include "api/scale_record.hpp"
#include "results/block_picture.hpp"

namespace coblock {

Value command::block_picture(const Request& request) {
  const Fitted fitted(request);
  const BlockPicture picture = draw_blocks(fitted.problem.data(), fitted.run.partition.count,
                                           blocks(request)["mean"].numbers);
  return Value::record()
      .add("title", picture.title)
      .add("quantity", picture.quantity)
      .add("scale", scale_record(picture.scale, picture.values))
      .add("values", picture.values);
}

Value command::probability_scale(const Request& request) {
  ColourScale scale = scale_of_probabilities(request["top"].positive(1));
  scale.title = "probability";
  return scale_record(scale, {});
}

}  // namespace coblock
