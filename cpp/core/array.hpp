// A read-only array that owns its items or borrows a binding's, so large inputs are never copied.
#pragma once
#include "core/base.hpp"

namespace coblock {

template <class T>
class Array {
 public:
  Array() = default;
  Array(std::vector<T> items)
      : owner_(std::make_shared<const std::vector<T>>(std::move(items))),
        data_(owner_->data()),
        size_(owner_->size()) {}

  // The caller keeps `data` alive and unchanged for as long as the array is used.
  static Array borrow(const T* data, std::size_t size) {
    Array view;
    view.data_ = data;
    view.size_ = size;
    return view;
  }

  // Null for a borrowed array. A binding may hold on to it to hand out the items without a copy.
  const std::shared_ptr<const std::vector<T>>& owner() const { return owner_; }
  const T* data() const { return data_; }
  const T* begin() const { return data_; }
  const T* end() const { return data_ + size_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  const T& operator[](std::size_t i) const { return data_[i]; }

 private:
  std::shared_ptr<const std::vector<T>> owner_;
  const T* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace coblock
