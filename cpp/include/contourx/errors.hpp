// What the library throws.
#pragma once

#include <stdexcept>

namespace contourx {

/// The data or an argument cannot be used. The message gives the value and the remedy.
class InputError : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// The input was acceptable, but no trustworthy result was reached.
class FitError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace contourx
