// texblock for C++17: owning handles over texblock.h, which documents each call.
//
// It throws nothing of its own, and compiles without exceptions. Options and descriptions are the C
// structs; get() gives the C handle, for the calls that have no method here.

#ifndef TXB_TEXBLOCK_HPP
#define TXB_TEXBLOCK_HPP

#include <cstdlib>
#include <iterator>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "texblock.h"

namespace texblock {

// A call's outcome, which is true for success. It keeps its message, so it can go to another thread.
class [[nodiscard]] Status {
public:
    Status(txb_status code) : code_(code), message_(code == TXB_OK ? "" : txb_last_error()) {}

    explicit operator bool() const { return code_ == TXB_OK; }
    txb_status code() const { return code_; }
    const std::string &message() const { return message_; }

private:
    txb_status code_;
    std::string message_;
};

// A value, or why there is none. Asking a failure for its value aborts.
template <class T> class [[nodiscard]] Result {
public:
    Result(Status status, T value) : status_(std::move(status)), value_(std::move(value)) {}

    explicit operator bool() const { return static_cast<bool>(status_); }
    const Status &status() const { return status_; }
    T &operator*() & { return check(), value_; }
    const T &operator*() const & { return check(), value_; }
    T operator*() && { return check(), std::move(value_); }
    T *operator->() { return check(), &value_; }
    const T *operator->() const { return check(), &value_; }

private:
    void check() const {
        if (!status_) std::abort();
    }

    Status status_;
    T value_;
};

// Memory that a call reads or writes: a pointer and a size in bytes, or any contiguous container.
template <class Void> struct Span {
    Span(Void *start, size_t bytes) : data(start), size(bytes) {}

    template <class Container, class = decltype(std::data(std::declval<Container &>()))>
    Span(Container &&items) : data(std::data(items)), size(std::size(items) * sizeof *std::data(items)) {}

    Void *data;
    size_t size;
};

using Input = Span<const void>;
using Output = Span<void>;

// Memory that a texture goes on reading. A temporary container does not compile.
struct Borrowed : Input {
    Borrowed(const void *start, size_t bytes) : Input(start, bytes) {}

    template <class Container, class = decltype(std::data(std::declval<Container &>()))>
    Borrowed(Container &items) : Input(items) {}
};

// One of the C structs that begin with their size, with every other field at its default.
template <class Struct> Struct defaults() {
    Struct value{};
    value.struct_size = sizeof value;
    return value;
}

// Texels with no gaps, unless there is a row pitch.
inline txb_view view(txb_extent extent, txb_layout layout = TXB_LAYOUT_RGBA,
                     txb_sample_type sample_type = TXB_SAMPLE_U8, size_t row_pitch = 0) {
    return {sizeof(txb_view), extent, layout, sample_type, row_pitch, 0};
}

namespace detail {

// Calls a function whose last argument takes its answer.
template <class T, class Function, class... Arguments> Result<T> ask(T value, Function function, Arguments... arguments) {
    Status status = function(arguments..., &value);
    return {std::move(status), value};
}

template <class Raw, txb_status (*destroy)(Raw *)> class Handle {
public:
    // Takes ownership.
    explicit Handle(Raw *raw = nullptr) : raw_(raw) {}

    Raw *get() const { return raw_.get(); }
    Raw *release() { return raw_.release(); }

protected:
    template <class Owner, class Function, class... Arguments> static Result<Owner> make(Function function, Arguments... arguments) {
        Raw *raw = nullptr;
        Status status = function(arguments..., &raw);
        return {std::move(status), Owner(raw)};
    }

private:
    struct Destroy {
        void operator()(Raw *raw) const { destroy(raw); }
    };
    std::unique_ptr<Raw, Destroy> raw_;
};

} // namespace detail

inline Result<txb_format> format_from_name(const char *name) {
    return detail::ask(txb_format{}, txb_format_from_name, name);
}

inline Result<txb_format_info> describe(txb_format format) {
    return detail::ask(defaults<txb_format_info>(), txb_format_describe, format);
}

inline Result<size_t> level_size(txb_format format, txb_extent extent) {
    return detail::ask(size_t{}, txb_format_level_size, format, extent);
}

inline Result<size_t> row_pitch(txb_format format, txb_extent extent) {
    return detail::ask(size_t{}, txb_format_row_pitch, format, extent);
}

inline Result<txb_extent> blocks(txb_format format, txb_extent extent) {
    return detail::ask(txb_extent{}, txb_format_blocks, format, extent);
}

class Encoder : public detail::Handle<txb_encoder, txb_encoder_destroy> {
public:
    using Handle::Handle;

    static Result<Encoder> create(txb_format format, const txb_encode_options *options = nullptr) {
        return make<Encoder>(txb_encoder_create, format, options);
    }

    Status encode(const txb_view &view, Input pixels, Output blocks, const txb_schedule *schedule = nullptr) const {
        return txb_encode(get(), &view, pixels.data, pixels.size, blocks.data, blocks.size, schedule);
    }

    Status encode_rows(const txb_view &view, Input pixels, Output blocks, size_t first, size_t count) const {
        return txb_encode_rows(get(), &view, pixels.data, pixels.size, blocks.data, blocks.size, first, count);
    }
};

class Decoder : public detail::Handle<txb_decoder, txb_decoder_destroy> {
public:
    using Handle::Handle;

    static Result<Decoder> create(txb_format format, const txb_decode_options *options = nullptr) {
        return make<Decoder>(txb_decoder_create, format, options);
    }

    Status decode(const txb_view &view, Input blocks, Output pixels, const txb_schedule *schedule = nullptr) const {
        return txb_decode(get(), &view, blocks.data, blocks.size, pixels.data, pixels.size, schedule);
    }

    Status decode_rows(const txb_view &view, Input blocks, Output pixels, size_t first, size_t count) const {
        return txb_decode_rows(get(), &view, blocks.data, blocks.size, pixels.data, pixels.size, first, count);
    }

    Status decode_region(txb_extent extent, txb_origin origin, const txb_view &view, Input blocks, Output pixels,
                         const txb_schedule *schedule = nullptr) const {
        return txb_decode_region(get(), extent, origin, &view, blocks.data, blocks.size, pixels.data, pixels.size,
                                 schedule);
    }
};

class Texture : public detail::Handle<txb_texture, txb_texture_destroy> {
public:
    using Handle::Handle;

    // The pixels must outlive the texture.
    static Result<Texture> from_pixels(const txb_view &view, Borrowed pixels) {
        return make<Texture>(txb_texture_from_pixels, &view, pixels.data, pixels.size);
    }

    // The file must outlive the texture.
    static Result<Texture> from_bytes(Borrowed file, const txb_load_options *options = nullptr) {
        return make<Texture>(txb_texture_from_bytes, file.data, file.size, options);
    }

    static Result<Texture> load(const char *path, const txb_load_options *options = nullptr) {
        return make<Texture>(txb_texture_load, path, options);
    }

    static Result<Texture> build(const std::vector<const txb_texture *> &sources, txb_format format,
                                 const txb_build_options *options = nullptr, const txb_schedule *schedule = nullptr) {
        return make<Texture>(txb_texture_build, sources.data(), sources.size(), format, options, schedule);
    }

    Result<txb_texture_info> describe() const {
        return detail::ask(defaults<txb_texture_info>(), txb_texture_describe, get());
    }

    Result<txb_surface> surface(uint32_t level = 0, uint32_t layer = 0, uint32_t face = 0) const {
        return detail::ask(defaults<txb_surface>(), txb_texture_surface, get(), level, layer, face);
    }

    Result<txb_metadata> metadata() const { return detail::ask(defaults<txb_metadata>(), txb_texture_metadata, get()); }

    Status set_metadata(const txb_metadata &metadata) { return txb_texture_set_metadata(get(), &metadata); }

    Status save(const char *path, const txb_save_options *options = nullptr) const {
        return txb_texture_save(get(), path, options);
    }

    Result<std::vector<uint8_t>> to_bytes(const txb_save_options *options = nullptr) const {
        size_t size = 0;
        Status status = txb_texture_to_bytes(get(), options, nullptr, 0, &size);
        std::vector<uint8_t> bytes(status ? size : 0);
        if (status) {
            status = txb_texture_to_bytes(get(), options, bytes.data(), bytes.size(), &size);
            bytes.resize(size);
        }
        return {std::move(status), std::move(bytes)};
    }

    // This texture is the reference.
    Result<txb_metrics> compare(const Texture &other, const txb_compare_options *options = nullptr,
                                const txb_schedule *schedule = nullptr) const {
        auto metrics = defaults<txb_metrics>();
        Status status = txb_texture_compare(get(), other.get(), options, schedule, &metrics, nullptr, 0);
        return {std::move(status), metrics};
    }
};

} // namespace texblock

#endif
