// texblock.hpp, without exceptions.

#undef NDEBUG
#include <array>
#include <cassert>
#include <type_traits>

#include "texblock.hpp"

using namespace texblock;

static_assert(!std::is_copy_constructible_v<Texture> && std::is_nothrow_move_constructible_v<Texture>);
static_assert(std::is_convertible_v<std::vector<char> &, Borrowed>);
static_assert(!std::is_convertible_v<std::vector<char>, Borrowed>);

int main() {
    assert(*format_from_name("DXT5") == TXB_FORMAT_BC3 && describe(TXB_FORMAT_BC3)->block_bytes == 16);
    assert(*row_pitch(TXB_FORMAT_BC3, {9, 9, 1}) == 48);

    // A failure keeps its message, whatever fails later.
    const auto missing = Texture::load("no such file"), wrong = Texture::from_bytes({"wrong", 5});
    assert(!missing && missing.status().code() == TXB_ERROR_IO && !wrong);
    assert(missing.status().message().find("no such file") != std::string::npos);

    // A container's size counts in bytes.
    std::array<uint32_t, 64> pixels, decoded{};
    std::array<uint8_t, 32> level;
    pixels.fill(0xff0000ff);
    const txb_view whole = view({8, 8, 1});
    Encoder encoder = *Encoder::create(TXB_FORMAT_BC1), moved = std::move(encoder);
    assert(moved.encode(whole, pixels, level));
    assert(moved.encode(whole, pixels, {level.data(), 31}).code() == TXB_ERROR_BUFFER_TOO_SMALL);
    assert(encoder.encode(whole, pixels, level).code() == TXB_ERROR_INVALID_ARGUMENT);

    const Decoder decoder = *Decoder::create(TXB_FORMAT_BC1);
    assert(decoder.decode_rows(whole, level, decoded, 1, 1) && decoded[0] == 0 && decoded[63] == pixels[63]);
    assert(decoder.decode_region(whole.extent, {3, 3, 0}, view({1, 1, 1}), level, decoded) && decoded[0] == pixels[0]);

    const Texture source = *Texture::from_pixels(whole, pixels);
    Texture built = *Texture::build({source.get()}, TXB_FORMAT_BC1);
    txb_metadata metadata = *built.metadata();
    metadata.flipped = TXB_AXIS_Y;
    assert(built.set_metadata(metadata));
    const std::vector<uint8_t> file = *built.to_bytes();
    const Texture loaded = *Texture::from_bytes(file);
    assert(loaded.describe()->format == TXB_FORMAT_BC1 && loaded.metadata()->flipped == TXB_AXIS_Y);
    assert(loaded.surface()->blocks_size == 32 && !loaded.surface(1) && source.compare(loaded)->rmse == 0);
    assert(built.save("no such folder/a.ktx2").code() == TXB_ERROR_IO);
}
