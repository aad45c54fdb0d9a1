#pragma once

#include "support/message.hpp"

namespace contourx::detail {

/// Names the replicate in an error.
template <class Work>
void as_replicate(std::size_t number, Work work) {
  try {
    work();
  } catch (const InputError& error) {
    throw FitError(message("bootstrap replicate ", number + 1, " failed: ", error.what()));
  } catch (const FitError& error) {
    throw FitError(message("bootstrap replicate ", number + 1, " failed: ", error.what()));
  }
}

}  // namespace contourx::detail
