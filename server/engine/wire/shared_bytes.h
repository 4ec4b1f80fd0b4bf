// Bytes that live as long as anyone holds them or a part of them.

#ifndef STEADYMATCH_SERVER_ENGINE_WIRE_SHARED_BYTES_H_
#define STEADYMATCH_SERVER_ENGINE_WIRE_SHARED_BYTES_H_

#include <memory>
#include <string_view>
#include <type_traits>
#include <utility>

namespace steadymatch::server {

class SharedBytes {
 public:
  SharedBytes() = default;

  // Takes over a container that owns its bytes, such as a string or a slice of gRPC's.
  template <typename Container>
  static SharedBytes Of(Container container) {
    static_assert(!std::is_trivially_destructible_v<Container>, "a view owns nothing");
    const auto owner = std::make_shared<const Container>(std::move(container));
    return {owner, {reinterpret_cast<const char*>(std::to_address(owner->begin())), owner->size()}};
  }

  std::string_view view() const { return view_; }
  // REQUIRES that `part` lies within view().
  SharedBytes Part(std::string_view part) const { return {owner_, part}; }

 private:
  SharedBytes(std::shared_ptr<const void> owner, std::string_view view)
      : owner_(std::move(owner)), view_(view) {}

  std::shared_ptr<const void> owner_;
  std::string_view view_;
};

}  // namespace steadymatch::server

#endif  // STEADYMATCH_SERVER_ENGINE_WIRE_SHARED_BYTES_H_
