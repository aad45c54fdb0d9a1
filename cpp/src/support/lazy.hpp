// A value that is worked out when it is first needed, by whichever thread needs it first.
#pragma once

#include <mutex>
#include <optional>

namespace contourx::detail {

template <class T>
class Lazy {
 public:
  template <class Make>
  const T& get(Make make) const {
    const std::lock_guard<std::mutex> lock(mutex_);
    if (!value_) value_.emplace(make());
    return *value_;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::optional<T> value_;
};

}  // namespace contourx::detail
