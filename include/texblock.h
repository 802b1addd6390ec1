// texblock encodes, decodes and describes GPU texture block formats.
//
// To encode an image, leaving out the checks of each status:
//
// ```c
// txb_view view = {.struct_size = sizeof view, .extent = {width, height, 1}};
// txb_encoder *encoder;
// size_t size;
//
// txb_format_level_size(TXB_FORMAT_BC7_SRGB, view.extent, &size);
// void *blocks = malloc(size);
// txb_encoder_create(TXB_FORMAT_BC7_SRGB, NULL, &encoder);
// txb_encode(encoder, &view, rgba, rgba_size, blocks, size, NULL);
// txb_encoder_destroy(encoder);
// ```
//
// These rules hold for every function.
//
// Errors. A call returns `TXB_OK` or the class of its failure, and `txb_last_error` names the
// cause. A pointer may be NULL only where its comment says so. Any other NULL, and any unknown
// constant but a format, is `TXB_ERROR_INVALID_ARGUMENT`. A call that refuses its arguments leaves
// the caller's buffers as they were.
//
// Ownership. The caller owns every buffer and passes its size in bytes. A buffer may be longer than
// needed. One of `void` may have any alignment, and an array needs that of its type. The library keeps
// no pointer past the call that received it, except where a texture borrows memory.
// Strings, paths among them, are UTF-8 and end with a NUL.
//
// Threading. There is nothing to initialise and no global setting. Any thread may make any call
// at any time, provided that no other thread writes what the call reads, or uses what it writes.
// The library keeps no threads between calls, so it is safe to `fork` or `dlclose` then.
//
// Growth. Later releases only add functions, constants, and fields at the end of the structs that
// begin with `struct_size`. Zero such a struct, set `struct_size` to its `sizeof`, and fill in
// what you need: zero always means the default. The smaller struct of an older header is accepted.
// The larger struct of a newer one is `TXB_ERROR_UNSUPPORTED` if it sets a field that this library
// does not know.

// Generated from src/capi by `TEXBLOCK_WRITE_HEADER=1 cargo test --test c_header`. Do not edit.

#ifndef TXB_TEXBLOCK_H
#define TXB_TEXBLOCK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// =================================================================================================
// Errors

// `TXB_OK`, or one of the `TXB_ERROR_` constants. Later releases may add errors.
typedef int32_t txb_status;

// The call succeeded.
#define TXB_OK 0

// A pointer is NULL, or a value is out of range or at odds with another argument.
#define TXB_ERROR_INVALID_ARGUMENT 1

// No format has this name or id.
#define TXB_ERROR_UNKNOWN_FORMAT 2

// The request is valid, but this build of the library cannot meet it.
#define TXB_ERROR_UNSUPPORTED 3

// A buffer is shorter than the image needs.
#define TXB_ERROR_BUFFER_TOO_SMALL 4

// A size is past the format's limit, or past what can be addressed.
#define TXB_ERROR_TOO_LARGE 5

// An allocation failed.
#define TXB_ERROR_OUT_OF_MEMORY 6

// The progress callback asked to stop.
#define TXB_ERROR_CANCELLED 7

// A file is damaged, or is of no known type.
#define TXB_ERROR_INVALID_FILE 8

// A file could not be read or written.
#define TXB_ERROR_IO 9

// A bug in the library, which any call may report. Handles remain usable.
#define TXB_ERROR_INTERNAL 10

// A Vulkan device was lost, or failed otherwise.
#define TXB_ERROR_DEVICE 11

// Returns the message of the calling thread's latest failure, or "" if it has had none.
//
// Ownership: the library's. It holds until this thread fails again or ends.
// Errors: none; the result is never NULL.
const char *txb_last_error(void);

// =================================================================================================
// The library

// Gets the version of the library that is running, such as "0.1.0".
//
// The `TXB_VERSION_` constants give the version of this header.
//
// Ownership: the string is the library's, and holds while it is loaded.
// Errors: only a NULL argument.
txb_status txb_version(const char **version);

#define TXB_VERSION_MAJOR 0
#define TXB_VERSION_MINOR 1
#define TXB_VERSION_PATCH 0

// Gets the instruction set in use: "scalar", "sse4.2", "avx2", "avx512" or "neon".
//
// It is the best that the processor has, unless the environment variable `TEXBLOCK_SIMD` names a
// lower one. The variable is read once. Results are the same bytes with every instruction set.
//
// Ownership: the string is the library's, and holds while it is loaded.
// Errors: `TXB_ERROR_INVALID_ARGUMENT` if `TEXBLOCK_SIMD` holds anything else.
txb_status txb_instruction_set(const char **name);

// =================================================================================================
// Pixels
//
// Values are never converted behind the caller's back: sRGB formats store and return the encoded
// values as they are. A value keeps its number from type to type, so 255 as U8 is 1.0 as F32 and
// 127 as I8, and a negative one becomes 0 where there is no sign.

// One of the `TXB_LAYOUT_` constants: a texel's channels, in memory order.
//
// An absent colour reads as 0, and an absent alpha as 1.
typedef uint32_t txb_layout;

// Red, green, blue, alpha. The default.
#define TXB_LAYOUT_RGBA 0

// Red alone.
#define TXB_LAYOUT_R 1

// Red, green.
#define TXB_LAYOUT_RG 2

// Red, green, blue.
#define TXB_LAYOUT_RGB 3

// Blue, green, red, alpha.
#define TXB_LAYOUT_BGRA 4

// One of the `TXB_SAMPLE_` constants: the type of each channel, in native byte order.
typedef uint32_t txb_sample_type;

// `uint8_t`, where 255 means 1. The default.
#define TXB_SAMPLE_U8 0

// `int8_t`, where 127 means 1.
#define TXB_SAMPLE_I8 1

// `uint16_t`, where 65535 means 1.
#define TXB_SAMPLE_U16 2

// `int16_t`, where 32767 means 1.
#define TXB_SAMPLE_I16 3

// IEEE 754 half precision.
#define TXB_SAMPLE_F16 4

// `float`.
#define TXB_SAMPLE_F32 5

// The size of an image or a block. This struct never grows.
typedef struct txb_extent {
  // At least 1.
  uint32_t width;
  // At least 1.
  uint32_t height;
  // The slices of a volume; 0 means 1.
  uint32_t depth;
} txb_extent;

// Where an image's texels lie in a buffer of pixels, from the top left.
//
// Gaps between rows are neither read nor written. They count as part of the buffer all the same,
// so keep the other buffer of a call, and other threads, out of them.
typedef struct txb_view {
  // `sizeof(txb_view)`.
  uint32_t struct_size;
  // The size in texels. It need not be a multiple of a block's.
  struct txb_extent extent;
  // The channels of a texel.
  txb_layout layout;
  // The type of each channel.
  txb_sample_type sample_type;
  // The bytes from the start of one row to the next; 0 means no gap.
  size_t row_pitch;
  // The bytes from the start of one slice to the next; 0 means `height` times the row pitch.
  size_t slice_pitch;
} txb_view;

// Gets the bytes that a buffer needs for this view, from its first texel to the end of its last.
//
// Errors: `TXB_ERROR_INVALID_ARGUMENT` for an empty image, or a pitch that makes texels overlap;
// `TXB_ERROR_TOO_LARGE`.
txb_status txb_view_size(const struct txb_view *view, size_t *size);

// =================================================================================================
// Formats
//
// A level is an image's blocks with no gaps: rows from the top, and then slices.

// One of the `TXB_FORMAT_` constants. None is 0, and no release changes or reuses one.
//
// Any other number is `TXB_ERROR_UNKNOWN_FORMAT` in every call.
typedef uint32_t txb_format;

#define TXB_FORMAT_R8 1
#define TXB_FORMAT_R8_SRGB 2
#define TXB_FORMAT_R8_SNORM 3
#define TXB_FORMAT_RG8 4
#define TXB_FORMAT_RG8_SRGB 5
#define TXB_FORMAT_RG8_SNORM 6
#define TXB_FORMAT_RGB8 7
#define TXB_FORMAT_RGB8_SRGB 8
#define TXB_FORMAT_BGR8 9
#define TXB_FORMAT_BGR8_SRGB 10
#define TXB_FORMAT_RGBA8 11
#define TXB_FORMAT_RGBA8_SRGB 12
#define TXB_FORMAT_RGBA8_SNORM 13
#define TXB_FORMAT_BGRA8 14
#define TXB_FORMAT_BGRA8_SRGB 15
#define TXB_FORMAT_R16 16
#define TXB_FORMAT_R16_SNORM 17
#define TXB_FORMAT_RG16 18
#define TXB_FORMAT_RG16_SNORM 19
#define TXB_FORMAT_RGB16 20
#define TXB_FORMAT_RGBA16 21
#define TXB_FORMAT_RGBA16_SNORM 22
#define TXB_FORMAT_R16F 23
#define TXB_FORMAT_RG16F 24
#define TXB_FORMAT_RGB16F 25
#define TXB_FORMAT_RGBA16F 26
#define TXB_FORMAT_R32F 27
#define TXB_FORMAT_RG32F 28
#define TXB_FORMAT_RGB32F 29
#define TXB_FORMAT_RGBA32F 30
#define TXB_FORMAT_RGB565 31
#define TXB_FORMAT_BGR565 32
#define TXB_FORMAT_RGBA4444 33
#define TXB_FORMAT_ARGB4444 34
#define TXB_FORMAT_RGBA5551 35
#define TXB_FORMAT_ARGB1555 36
#define TXB_FORMAT_RGB10A2 37
#define TXB_FORMAT_BGR10A2 38
#define TXB_FORMAT_RG11B10F 39
#define TXB_FORMAT_RGB9E5 40
#define TXB_FORMAT_BC1 100
#define TXB_FORMAT_BC1_SRGB 101
#define TXB_FORMAT_BC1A 102
#define TXB_FORMAT_BC1A_SRGB 103
#define TXB_FORMAT_BC2 104
#define TXB_FORMAT_BC2_SRGB 105
#define TXB_FORMAT_BC3 106
#define TXB_FORMAT_BC3_SRGB 107
#define TXB_FORMAT_BC4 108
#define TXB_FORMAT_BC4_SNORM 109
#define TXB_FORMAT_BC5 110
#define TXB_FORMAT_BC5_SNORM 111
#define TXB_FORMAT_BC6H 112
#define TXB_FORMAT_BC6H_SIGNED 113
#define TXB_FORMAT_BC7 114
#define TXB_FORMAT_BC7_SRGB 115
#define TXB_FORMAT_ETC1 200
#define TXB_FORMAT_ETC1_SRGB 201
#define TXB_FORMAT_ETC2_RGB 202
#define TXB_FORMAT_ETC2_RGB_SRGB 203
#define TXB_FORMAT_ETC2_RGBA1 204
#define TXB_FORMAT_ETC2_RGBA1_SRGB 205
#define TXB_FORMAT_ETC2_RGBA 206
#define TXB_FORMAT_ETC2_RGBA_SRGB 207
#define TXB_FORMAT_EAC_R11 208
#define TXB_FORMAT_EAC_R11_SNORM 209
#define TXB_FORMAT_EAC_RG11 210
#define TXB_FORMAT_EAC_RG11_SNORM 211
#define TXB_FORMAT_ASTC_4X4 300
#define TXB_FORMAT_ASTC_4X4_SRGB 301
#define TXB_FORMAT_ASTC_4X4_HDR 302
#define TXB_FORMAT_ASTC_5X4 303
#define TXB_FORMAT_ASTC_5X4_SRGB 304
#define TXB_FORMAT_ASTC_5X4_HDR 305
#define TXB_FORMAT_ASTC_5X5 306
#define TXB_FORMAT_ASTC_5X5_SRGB 307
#define TXB_FORMAT_ASTC_5X5_HDR 308
#define TXB_FORMAT_ASTC_6X5 309
#define TXB_FORMAT_ASTC_6X5_SRGB 310
#define TXB_FORMAT_ASTC_6X5_HDR 311
#define TXB_FORMAT_ASTC_6X6 312
#define TXB_FORMAT_ASTC_6X6_SRGB 313
#define TXB_FORMAT_ASTC_6X6_HDR 314
#define TXB_FORMAT_ASTC_8X5 315
#define TXB_FORMAT_ASTC_8X5_SRGB 316
#define TXB_FORMAT_ASTC_8X5_HDR 317
#define TXB_FORMAT_ASTC_8X6 318
#define TXB_FORMAT_ASTC_8X6_SRGB 319
#define TXB_FORMAT_ASTC_8X6_HDR 320
#define TXB_FORMAT_ASTC_8X8 321
#define TXB_FORMAT_ASTC_8X8_SRGB 322
#define TXB_FORMAT_ASTC_8X8_HDR 323
#define TXB_FORMAT_ASTC_10X5 324
#define TXB_FORMAT_ASTC_10X5_SRGB 325
#define TXB_FORMAT_ASTC_10X5_HDR 326
#define TXB_FORMAT_ASTC_10X6 327
#define TXB_FORMAT_ASTC_10X6_SRGB 328
#define TXB_FORMAT_ASTC_10X6_HDR 329
#define TXB_FORMAT_ASTC_10X8 330
#define TXB_FORMAT_ASTC_10X8_SRGB 331
#define TXB_FORMAT_ASTC_10X8_HDR 332
#define TXB_FORMAT_ASTC_10X10 333
#define TXB_FORMAT_ASTC_10X10_SRGB 334
#define TXB_FORMAT_ASTC_10X10_HDR 335
#define TXB_FORMAT_ASTC_12X10 336
#define TXB_FORMAT_ASTC_12X10_SRGB 337
#define TXB_FORMAT_ASTC_12X10_HDR 338
#define TXB_FORMAT_ASTC_12X12 339
#define TXB_FORMAT_ASTC_12X12_SRGB 340
#define TXB_FORMAT_ASTC_12X12_HDR 341
#define TXB_FORMAT_ASTC_3X3X3 400
#define TXB_FORMAT_ASTC_3X3X3_SRGB 401
#define TXB_FORMAT_ASTC_3X3X3_HDR 402
#define TXB_FORMAT_ASTC_4X3X3 403
#define TXB_FORMAT_ASTC_4X3X3_SRGB 404
#define TXB_FORMAT_ASTC_4X3X3_HDR 405
#define TXB_FORMAT_ASTC_4X4X3 406
#define TXB_FORMAT_ASTC_4X4X3_SRGB 407
#define TXB_FORMAT_ASTC_4X4X3_HDR 408
#define TXB_FORMAT_ASTC_4X4X4 409
#define TXB_FORMAT_ASTC_4X4X4_SRGB 410
#define TXB_FORMAT_ASTC_4X4X4_HDR 411
#define TXB_FORMAT_ASTC_5X4X4 412
#define TXB_FORMAT_ASTC_5X4X4_SRGB 413
#define TXB_FORMAT_ASTC_5X4X4_HDR 414
#define TXB_FORMAT_ASTC_5X5X4 415
#define TXB_FORMAT_ASTC_5X5X4_SRGB 416
#define TXB_FORMAT_ASTC_5X5X4_HDR 417
#define TXB_FORMAT_ASTC_5X5X5 418
#define TXB_FORMAT_ASTC_5X5X5_SRGB 419
#define TXB_FORMAT_ASTC_5X5X5_HDR 420
#define TXB_FORMAT_ASTC_6X5X5 421
#define TXB_FORMAT_ASTC_6X5X5_SRGB 422
#define TXB_FORMAT_ASTC_6X5X5_HDR 423
#define TXB_FORMAT_ASTC_6X6X5 424
#define TXB_FORMAT_ASTC_6X6X5_SRGB 425
#define TXB_FORMAT_ASTC_6X6X5_HDR 426
#define TXB_FORMAT_ASTC_6X6X6 427
#define TXB_FORMAT_ASTC_6X6X6_SRGB 428
#define TXB_FORMAT_ASTC_6X6X6_HDR 429
#define TXB_FORMAT_PVRTC1_2BPP 500
#define TXB_FORMAT_PVRTC1_2BPP_SRGB 501
#define TXB_FORMAT_PVRTC1_2BPP_RGB 502
#define TXB_FORMAT_PVRTC1_2BPP_RGB_SRGB 503
#define TXB_FORMAT_PVRTC1_4BPP 504
#define TXB_FORMAT_PVRTC1_4BPP_SRGB 505
#define TXB_FORMAT_PVRTC1_4BPP_RGB 506
#define TXB_FORMAT_PVRTC1_4BPP_RGB_SRGB 507
#define TXB_FORMAT_PVRTC2_2BPP 508
#define TXB_FORMAT_PVRTC2_2BPP_SRGB 509
#define TXB_FORMAT_PVRTC2_4BPP 510
#define TXB_FORMAT_PVRTC2_4BPP_SRGB 511
#define TXB_FORMAT_FIXED_R_2BPC 600
#define TXB_FORMAT_FIXED_R_3BPC 601
#define TXB_FORMAT_FIXED_R_4BPC 602
#define TXB_FORMAT_FIXED_R_5BPC 603
#define TXB_FORMAT_FIXED_RG_2BPC 604
#define TXB_FORMAT_FIXED_RG_3BPC 605
#define TXB_FORMAT_FIXED_RG_4BPC 606
#define TXB_FORMAT_FIXED_RG_5BPC 607
#define TXB_FORMAT_FIXED_RGB_2BPC 608
#define TXB_FORMAT_FIXED_RGB_3BPC 609
#define TXB_FORMAT_FIXED_RGB_4BPC 610
#define TXB_FORMAT_FIXED_RGB_5BPC 611
#define TXB_FORMAT_FIXED_RGBA_2BPC 612
#define TXB_FORMAT_FIXED_RGBA_3BPC 613
#define TXB_FORMAT_FIXED_RGBA_4BPC 614
#define TXB_FORMAT_FIXED_RGBA_5BPC 615

// Gets the number of formats that the library knows, whether or not it has their codecs.
//
// Errors: only a NULL argument.
txb_status txb_format_count(size_t *count);

// Gets a format by its place in the list of all formats, which may differ between releases.
//
// Errors: `TXB_ERROR_INVALID_ARGUMENT` unless `index` is less than `txb_format_count` says.
txb_status txb_format_at(size_t index, txb_format *format);

// Finds a format by name, in any case: "bc3", "DXT5", "BC7_UNORM_SRGB", "bc7-rgba-unorm".
//
// The graphics APIs' names are accepted, so this is also the look-up for WebGPU.
//
// Errors: `TXB_ERROR_UNKNOWN_FORMAT`.
txb_status txb_format_from_name(const char *name, txb_format *format);

// One of the `TXB_API_` constants: a graphics API that numbers its formats.
typedef uint32_t txb_api;

// Vulkan, whose ids are `VkFormat` values.
#define TXB_API_VULKAN 1

// Direct3D, whose ids are `DXGI_FORMAT` values.
#define TXB_API_DXGI 2

// OpenGL and OpenGL ES, whose ids are internal formats.
#define TXB_API_GL 3

// Metal, whose ids are `MTLPixelFormat` values.
#define TXB_API_METAL 4

// Finds a format by its id in a graphics API. `txb_format_describe` goes the other way.
//
// Where formats share an id, this gives the one that the API means: Direct3D's BC1 is `bc1a`.
//
// Errors: `TXB_ERROR_UNKNOWN_FORMAT`.
txb_status txb_format_from_api(txb_api api, uint32_t id, txb_format *format);

// A format's flag: a GPU converts the colour from sRGB to linear when it samples.
#define TXB_IS_SRGB 1

// A format's flag: it is meant for negative values too.
#define TXB_IS_SIGNED 2

// A format's flag: values are floating point, and may exceed 1.
#define TXB_IS_HDR 4

// A format's flag: an image's width and height must be powers of two.
#define TXB_NEEDS_POWER_OF_TWO 8

// A format's flag: this build of the library has an encoder for it.
#define TXB_CAN_ENCODE 16

// A format's flag: this build of the library has a decoder for it.
#define TXB_CAN_DECODE 32

// A format's flag: a block covers more than one texel.
#define TXB_IS_COMPRESSED 64

// A format's flag: Apple's devices load only square images of it. texblock takes any.
#define TXB_NEEDS_SQUARE_ON_APPLE 128

// What `txb_format_describe` tells of a format.
typedef struct txb_format_info {
  // The caller sets this to `sizeof(txb_format_info)`.
  uint32_t struct_size;
  // The `TXB_IS_`, `TXB_NEEDS_` and `TXB_CAN_` flags that apply.
  uint32_t flags;
  // The name, such as "bc7-srgb".
  const char *name;
  // The `GPUTextureFormat`, or NULL if WebGPU lacks the format.
  const char *webgpu_format;
  // The `VkFormat`, or 0 if Vulkan lacks the format.
  uint32_t vk_format;
  // The `DXGI_FORMAT`, or 0 if Direct3D lacks the format.
  uint32_t dxgi_format;
  // The internal format, or 0 if OpenGL lacks the format.
  uint32_t gl_format;
  // The `MTLPixelFormat`, or 0 if Metal lacks the format.
  uint32_t metal_format;
  // The texels that one block covers.
  txb_extent block_extent;
  // The bytes that one block takes.
  uint32_t block_bytes;
  // The fewest blocks that a level takes along its width and along its height.
  uint32_t min_blocks;
  // How many of red, green, blue and alpha are stored, counted in that order.
  uint32_t channels;
  // A block's bits over its texels.
  float bits_per_texel;
  // `bits_per_texel` over `channels`.
  float bits_per_component;
  // The `TXB_SAMPLE_` type that suits its decoded texels: U8, I8 if snorm, F16 if HDR, or the
  // wider type that an uncompressed format stores.
  txb_sample_type sample_type;
  // Always 0.
  uint32_t reserved;
} txb_format_info;

// Fills `info`, whose `struct_size` must be set. Fields newer than the library are set to zero.
//
// Ownership: the strings are the library's, and hold while it is loaded.
// Errors: `TXB_ERROR_UNKNOWN_FORMAT`.
txb_status txb_format_describe(txb_format format, struct txb_format_info *info);

// Gets the bytes that a level of this size takes.
//
// Errors: `TXB_ERROR_INVALID_ARGUMENT` or `TXB_ERROR_TOO_LARGE` for a size that the format
// cannot hold.
txb_status txb_format_level_size(txb_format format, txb_extent extent, size_t *size);

// Gets the bytes from one row of a level's blocks to the next.
//
// Errors: as for `txb_format_level_size`.
txb_status txb_format_row_pitch(txb_format format, txb_extent extent, size_t *pitch);

// Gets the size of a level in blocks. It has `height * depth` block rows.
//
// Errors: as for `txb_format_level_size`.
txb_status txb_format_blocks(txb_format format, txb_extent extent, txb_extent *blocks);

// One of the `TXB_VENDOR_` constants: a GPU maker's own fixed-rate compression.
typedef uint32_t txb_vendor;

// Arm Fixed Rate Compression.
#define TXB_VENDOR_AFRC 1

// Imagination's PVRIC4.
#define TXB_VENDOR_PVRIC4 2

// Metal's `MTLTextureCompressionTypeLossy`.
#define TXB_VENDOR_APPLE_LOSSY 3

// Gets the bytes that an image with the channels of a `TXB_FORMAT_FIXED_` format takes under a
// vendor's scheme, at its lowest rate that is at least the format's. A driver may add padding.
//
// Errors: as for `txb_format_level_size`; `TXB_ERROR_INVALID_ARGUMENT` for any other format;
// `TXB_ERROR_UNSUPPORTED` if the vendor has no such rate.
txb_status txb_format_vendor_size(txb_format format,
                                  txb_vendor vendor,
                                  txb_extent extent,
                                  size_t *size);

// How ASTC stands in for a BC, ETC or EAC format. This struct never grows.
typedef struct txb_astc_equivalent {
  // The square block with the most bits that takes no more memory, in the same colour space.
  txb_format format;
  // The swizzle to encode with, as a string.
  char coding_swizzle[8];
  // The swizzle under which a shader reads what it would from the other format, as a string.
  char sampling_swizzle[8];
} txb_astc_equivalent;

// Gets the ASTC format and swizzles to use in place of another format.
//
// ASTC has no negative values, so those of a signed format must be mapped to 0 to 1.
//
// Errors: `TXB_ERROR_INVALID_ARGUMENT` unless the format is BC, ETC or EAC.
txb_status txb_format_astc_equivalent(txb_format format, struct txb_astc_equivalent *equivalent);

// =================================================================================================
// Threads, progress and cancellation

// Hears that `done` of `total` units of work are finished: in encoding and decoding, block rows.
// Returns 0 to go on, anything else to cancel.
//
// It runs only on the thread that made the call, and may call the library. It must return: no
// `longjmp`, and no C++ exception.
typedef int32_t (*txb_progress)(void *user_data, uint64_t done, uint64_t total);

// How a long call runs. The result does not depend on it.
typedef struct txb_schedule {
  // `sizeof(txb_schedule)`.
  uint32_t struct_size;
  // The most threads to use, the calling one included; 0 means one for each core.
  uint32_t threads;
  // Called as the work goes on, unless NULL.
  txb_progress progress;
  // Passed to `progress`.
  void *user_data;
} txb_schedule;

// =================================================================================================
// Encoding

// How hard an encoder searches: `TXB_EFFORT_REALTIME`, or 1 to 9. More scores better on average.
//
// 0 is the default, as in every field, and stands for `TXB_EFFORT_NORMAL`.
typedef int32_t txb_effort;

// Effort 0, the fastest.
#define TXB_EFFORT_REALTIME -1

// For previews and quick builds.
#define TXB_EFFORT_FAST 2

// The default.
#define TXB_EFFORT_NORMAL 4

// For builds that ship.
#define TXB_EFFORT_HIGH 7

// The best, whatever the time.
#define TXB_EFFORT_MAX 9

// An `alpha_threshold` that makes no texel transparent.
#define TXB_ALPHA_THRESHOLD_NEVER -1.0

// One of the `TXB_DECODE_MODE_` constants: the precision at which linear LDR ASTC, or unsigned EAC
// that was made from bytes, is decoded, for an encoder to aim at. A block is valid under either.
typedef uint32_t txb_decode_mode;

// Bytes for an image of unsigned bytes, and half floats for any other. The default.
#define TXB_DECODE_MODE_AUTO 0

// Bytes, which a GPU gives if asked to.
#define TXB_DECODE_MODE_UNORM8 1

// What a GPU gives by default: half floats, or all of EAC's 11 bits.
#define TXB_DECODE_MODE_FLOAT16 2

// The settings of an encoder.
typedef struct txb_encode_options {
  // `sizeof(txb_encode_options)`.
  uint32_t struct_size;
  // How hard to search.
  txb_effort effort;
  // The source of each stored channel: four of "rgba01", such as "rrr1". NULL means "rgba".
  const char *swizzle;
  // How much the error in each stored channel counts: finite, and not negative. Four zeroes mean
  // four ones.
  float weights[4];
  // In bc1a and etc2-rgba1, a texel with less alpha than this becomes transparent. At most 1;
  // 0 means 0.5.
  float alpha_threshold;
  // Unless 0: red and green are the X and Y of unit vectors. They are stored as "gggr" in bc3, as
  // "rrrg" in ASTC, which minimises the angle, and in red and green elsewhere.
  uint32_t normal_map;
  // Unless 0: weighs red, green and blue by how bright they look. In a normal map it prefers
  // errors that vary little from texel to texel.
  uint32_t perceptual;
  // Unless 0: in ASTC, colour counts for less where it is more transparent.
  uint32_t alpha_weighted;
  // Unless 0: in HDR ASTC, alpha is always stored on the logarithmic scale that colour has.
  uint32_t hdr_alpha;
  // How linear LDR ASTC or unsigned EAC will be decoded.
  txb_decode_mode decode_mode;
} txb_encode_options;

// A format with its settings. It never changes, so any number of threads may use it at once.
typedef struct txb_encoder txb_encoder;

// Makes an encoder. `options` may be NULL, for the defaults.
//
// Ownership: the caller passes `*encoder` to `txb_encoder_destroy`. It is NULL after a failure.
// Errors: `TXB_ERROR_UNKNOWN_FORMAT`; `TXB_ERROR_UNSUPPORTED` if the format lacks
// `TXB_CAN_ENCODE`; `TXB_ERROR_INVALID_ARGUMENT` for an option out of range, or as in
// `txb_instruction_set`.
txb_status txb_encoder_create(txb_format format,
                              const struct txb_encode_options *options,
                              struct txb_encoder **encoder);

// Frees an encoder. NULL is ignored.
//
// Threading: no other call may be using it.
// Errors: none.
txb_status txb_encoder_destroy(struct txb_encoder *encoder);

// Encodes an image into a level of blocks. `schedule` may be NULL, for all cores and no callback.
//
// Ownership: `pixels` is only read. `blocks` must not overlap it.
// Threading: starts threads as `schedule` allows, and returns when they have finished.
// Errors: those of `txb_view_size` and `txb_format_level_size`; `TXB_ERROR_BUFFER_TOO_SMALL`;
// `TXB_ERROR_INVALID_ARGUMENT` if the buffers overlap; `TXB_ERROR_CANCELLED`, which leaves
// `blocks` partly written.
txb_status txb_encode(const struct txb_encoder *encoder,
                      const txb_view *view,
                      const void *pixels,
                      size_t pixels_size,
                      void *blocks,
                      size_t blocks_size,
                      const txb_schedule *schedule);

// Encodes some block rows, counted through all slices, for callers with their own job system.
//
// The other arguments are those of `txb_encode`: the whole image and the whole level. Only these
// rows of `blocks` are written, with the bytes that `txb_encode` would give them.
//
// Ownership: as for `txb_encode`.
// Threading: runs on the calling thread, and allocates nothing unless it fails. Threads may encode
// different rows of the same buffers at once, while nothing writes to any part of `pixels`.
// Errors: those of `txb_encode`, but for cancellation; `TXB_ERROR_INVALID_ARGUMENT` for rows past
// the end.
txb_status txb_encode_rows(const struct txb_encoder *encoder,
                           const txb_view *view,
                           const void *pixels,
                           size_t pixels_size,
                           void *blocks,
                           size_t blocks_size,
                           size_t first_row,
                           size_t row_count);

// =================================================================================================
// Decoding

// One of the `TXB_RULES_` constants: whose rounding to reproduce, where decoders differ.
typedef uint32_t txb_rules;

// The Khronos Data Format Specification's. The default.
#define TXB_RULES_SPEC 0

// Mesa's.
#define TXB_RULES_MESA 1

// SwiftShader's.
#define TXB_RULES_SWIFTSHADER 2

// The settings of a decoder.
typedef struct txb_decode_options {
  // `sizeof(txb_decode_options)`.
  uint32_t struct_size;
  // Whose rounding to reproduce.
  txb_rules rules;
  // The source of each decoded channel: four of "rgba01", such as "rrr1". NULL means "rgba".
  const char *swizzle;
  // Unless 0: the blocks were encoded with `normal_map`. Gives X, Y and the Z that makes a unit
  // vector as red, green and blue, before the swizzle.
  uint32_t normal_map;
  // Must be 0.
  uint32_t reserved;
} txb_decode_options;

// A format with its settings. It never changes, so any number of threads may use it at once.
typedef struct txb_decoder txb_decoder;

// Makes a decoder. `options` may be NULL, for the defaults.
//
// Ownership: the caller passes `*decoder` to `txb_decoder_destroy`. It is NULL after a failure.
// Errors: `TXB_ERROR_UNKNOWN_FORMAT`; `TXB_ERROR_UNSUPPORTED` if the format lacks
// `TXB_CAN_DECODE`; `TXB_ERROR_INVALID_ARGUMENT` for an option out of range, or as in
// `txb_instruction_set`.
txb_status txb_decoder_create(txb_format format,
                              const struct txb_decode_options *options,
                              struct txb_decoder **decoder);

// Frees a decoder. NULL is ignored.
//
// Threading: no other call may be using it.
// Errors: none.
txb_status txb_decoder_destroy(struct txb_decoder *decoder);

// Decodes a level of blocks into an image. `schedule` may be NULL, for all cores and no callback.
//
// Any bytes decode, to what a shader would sample. `view` gives the size of the level too.
//
// Ownership: `blocks` is only read. `pixels` must not overlap it.
// Threading: starts threads as `schedule` allows, and returns when they have finished.
// Errors: those of `txb_view_size` and `txb_format_level_size`; `TXB_ERROR_BUFFER_TOO_SMALL`;
// `TXB_ERROR_INVALID_ARGUMENT` if the buffers overlap; `TXB_ERROR_CANCELLED`, which leaves
// `pixels` partly written.
txb_status txb_decode(const struct txb_decoder *decoder,
                      const txb_view *view,
                      const void *blocks,
                      size_t blocks_size,
                      void *pixels,
                      size_t pixels_size,
                      const txb_schedule *schedule);

// A texel's place, from the top left of the first slice. This struct never grows.
typedef struct txb_origin {
  // The column.
  uint32_t x;
  // The row.
  uint32_t y;
  // The slice.
  uint32_t z;
} txb_origin;

// Decodes the part of a level that starts at `origin` and has the size of `view`.
//
// `extent` and `blocks` are the whole level's. The part need not line up with blocks, and only the
// blocks that it needs are read.
//
// Ownership: as for `txb_decode`.
// Threading: as for `txb_decode`. With one thread it allocates nothing unless it fails. The call has all
// of `pixels` from its first texel to its last to itself, so calls at once must not share texel rows.
// Errors: those of `txb_decode`; `TXB_ERROR_INVALID_ARGUMENT` if the part reaches outside the level.
txb_status txb_decode_region(const struct txb_decoder *decoder,
                             txb_extent extent,
                             struct txb_origin origin,
                             const txb_view *view,
                             const void *blocks,
                             size_t blocks_size,
                             void *pixels,
                             size_t pixels_size,
                             const txb_schedule *schedule);

// Decodes some block rows, counted through all slices, for callers with their own job system.
//
// The other arguments are those of `txb_decode`: the whole level and the whole image. Only the
// texels that these rows cover are written.
//
// Ownership: as for `txb_decode`.
// Threading: runs on the calling thread, and allocates nothing unless it fails. Threads may decode
// different rows of the same buffers at once, while nothing writes to any part of `blocks`.
// Errors: those of `txb_decode`, but for cancellation; `TXB_ERROR_INVALID_ARGUMENT` for rows past
// the end; `TXB_ERROR_UNSUPPORTED` if a block covers several of the image's slices.
txb_status txb_decode_rows(const struct txb_decoder *decoder,
                           const txb_view *view,
                           const void *blocks,
                           size_t blocks_size,
                           void *pixels,
                           size_t pixels_size,
                           size_t first_row,
                           size_t row_count);

// =================================================================================================
// Textures
//
// A texture has the blocks of each mip level, array layer and cube face. Faces go +X, -X, +Y, -Y, +Z,
// -Z. Any number of threads may read one at once.

// A texture, which owns its blocks or borrows them from the caller's memory.
typedef struct txb_texture txb_texture;

// Makes an uncompressed texture of one image, such as a source for `txb_texture_build`.
//
// Ownership: the texture may borrow `pixels`, which must stay unchanged until it is destroyed. The
// caller passes `*texture` to `txb_texture_destroy`. It is NULL after a failure.
// Errors: those of `txb_view_size`; `TXB_ERROR_BUFFER_TOO_SMALL`; `TXB_ERROR_TOO_LARGE` for a side
// past 65536; `TXB_ERROR_OUT_OF_MEMORY`.
txb_status txb_texture_from_pixels(const txb_view *view,
                                   const void *pixels,
                                   size_t pixels_size,
                                   struct txb_texture **texture);

// Frees a texture. NULL is ignored.
//
// Threading: no other call may be using it.
// Errors: none.
txb_status txb_texture_destroy(struct txb_texture *texture);

// The size of a texture, and its number of images. This struct never grows.
typedef struct txb_shape {
  // The size of level 0: at most 65536 a side.
  txb_extent extent;
  // Mip levels; 0 means 1.
  uint32_t levels;
  // Array layers; 0 means 1.
  uint32_t layers;
  // 6 for a cube, else 1; 0 means 1.
  uint32_t faces;
  // Unless 0, shaders see an array, even of one layer.
  uint32_t is_array;
  // Unless 0, shaders see a 1D texture, rather than a 2D one of one row.
  uint32_t is_1d;
} txb_shape;

// What `txb_texture_describe` tells of a texture.
typedef struct txb_texture_info {
  // The caller sets this to `sizeof(txb_texture_info)`.
  uint32_t struct_size;
  // The format of the blocks.
  txb_format format;
  // The size and the number of images.
  struct txb_shape shape;
} txb_texture_info;

// Fills `info`, whose `struct_size` must be set.
//
// Errors: only a NULL argument or a wrong `struct_size`.
txb_status txb_texture_describe(const struct txb_texture *texture, struct txb_texture_info *info);

// One level of one layer and face, with the numbers that an upload needs.
//
// Rows have no padding, so OpenGL needs an unpack alignment of 1 for uncompressed formats.
typedef struct txb_surface {
  // The caller sets this to `sizeof(txb_surface)`.
  uint32_t struct_size;
  // The size in texels.
  txb_extent extent;
  // The blocks, which need not be aligned.
  const void *blocks;
  // Their bytes: OpenGL's `imageSize`.
  size_t blocks_size;
  // The bytes from one row of blocks to the next, for Direct3D and WebGPU.
  size_t row_pitch;
  // The bytes from one slice of blocks to the next, for Direct3D.
  size_t slice_pitch;
  // Vulkan's `bufferRowLength`: the width in texels of the whole blocks.
  uint32_t vk_row_length;
  // Vulkan's `bufferImageHeight`: the height in texels of the whole blocks.
  uint32_t vk_image_height;
  // Metal's `bytesPerRow`, which is 0 for PVRTC.
  size_t metal_bytes_per_row;
  // Metal's `bytesPerImage`, which is 0 for PVRTC and for all but volumes.
  size_t metal_bytes_per_image;
} txb_surface;

// Fills `surface`, whose `struct_size` must be set. Its blocks can go to a GPU or to `txb_decode`.
//
// Ownership: the blocks are the texture's, and hold until it is destroyed. Nothing is allocated.
// Errors: `TXB_ERROR_INVALID_ARGUMENT` for a level, layer or face past the last.
txb_status txb_texture_surface(const struct txb_texture *texture,
                               uint32_t level,
                               uint32_t layer,
                               uint32_t face,
                               struct txb_surface *surface);

// =================================================================================================
// Metadata

// A key and its value, which the library keeps but does not interpret. This struct never grows.
typedef struct txb_pair {
  // A string that is not empty.
  const char *key;
  // Any bytes. Text should include its NUL.
  const void *value;
  // The number of those bytes.
  size_t value_size;
} txb_pair;

// Some of `TXB_AXIS_X`, `TXB_AXIS_Y` and `TXB_AXIS_Z`, added together.
typedef uint32_t txb_axes;

// Along a row, which usually runs right.
#define TXB_AXIS_X 1

// From row to row, which usually runs down.
#define TXB_AXIS_Y 2

// From slice to slice, which usually runs in.
#define TXB_AXIS_Z 4

// How a texture's texels are meant to be read. The blocks are never changed to match.
typedef struct txb_metadata {
  // The caller sets this to `sizeof(txb_metadata)`.
  uint32_t struct_size;
  // Unless 0, the colour is already multiplied by alpha.
  uint32_t premultiplied;
  // The swizzle to sample with, as a string. Empty means "rgba".
  char swizzle[8];
  // The axes along which texels run backwards.
  txb_axes flipped;
  // The colour primaries as the Khronos Data Format Specification numbers them, or 0 for sRGB's.
  uint16_t color_primaries;
  // The transfer function as that specification numbers it, or 0 for the one that the format implies.
  uint16_t transfer_function;
  // The other keys and values. It may be NULL if there are none.
  const struct txb_pair *pairs;
  // The number of those.
  size_t pair_count;
} txb_metadata;

// Fills `metadata`, whose `struct_size` must be set.
//
// Ownership: the pairs are the texture's, and hold until its metadata is set or it is destroyed.
// Errors: only a NULL argument or a wrong `struct_size`.
txb_status txb_texture_metadata(const txb_texture *texture, struct txb_metadata *metadata);

// Replaces all of a texture's metadata.
//
// Ownership: everything is copied, so the pairs may be those that `txb_texture_metadata` gave.
// Threading: no other call may be using the texture.
// Errors: `TXB_ERROR_INVALID_ARGUMENT` for a field out of range, which changes nothing.
txb_status txb_texture_set_metadata(txb_texture *texture, const struct txb_metadata *metadata);

// =================================================================================================
// Files
//
// A library built without the cargo feature `containers` lacks the functions of this section.

// The settings for reading a texture.
typedef struct txb_load_options {
  // `sizeof(txb_load_options)`.
  uint32_t struct_size;
  // Unless 0, takes the blocks to be of this format, which must lay them out as the file's does. It
  // supplies what a container leaves open, such as whether an .astc file is sRGB.
  txb_format format;
  // The most memory that a file, or the texels that it expands to, may take; 0 means 1 GiB.
  uint64_t max_bytes;
  // Unless its width is 0, the data is nothing but blocks of `format`, in this shape: levels from
  // the largest, within a level layers, and within a layer faces.
  txb_shape raw;
} txb_load_options;

// Reads a KTX2, KTX, DDS, PVR, .astc or PKM file, or an image file as an uncompressed texture. Its
// content decides its type. `options` may be NULL, for the defaults.
//
// Ownership: the caller passes `*texture` to `txb_texture_destroy`. It is NULL after a failure.
// Errors: `TXB_ERROR_IO`; `TXB_ERROR_INVALID_FILE`; `TXB_ERROR_UNSUPPORTED` for a format or a feature
// that the library lacks; `TXB_ERROR_TOO_LARGE` past 65536 texels a side or `max_bytes`;
// `TXB_ERROR_INVALID_ARGUMENT` if `format` or `raw` does not fit; `TXB_ERROR_OUT_OF_MEMORY`.
txb_status txb_texture_load(const char *path,
                            const struct txb_load_options *options,
                            txb_texture **texture);

// The same as `txb_texture_load`, from memory. The blocks are not copied, unless the file has them
// supercompressed, in padded rows, in another byte order or face order, or is an image.
//
// Ownership: the texture borrows `bytes`, which must stay unchanged until it is destroyed.
// Errors: those of `txb_texture_load`, but for `TXB_ERROR_IO`.
txb_status txb_texture_from_bytes(const void *bytes,
                                  size_t bytes_size,
                                  const struct txb_load_options *options,
                                  txb_texture **texture);

// One of the `TXB_CONTAINER_` constants: a type of texture file.
typedef uint32_t txb_container;

// The one that the path's extension asks for, or KTX2 in memory. The default.
#define TXB_CONTAINER_AUTO 0

// KTX 2.0.
#define TXB_CONTAINER_KTX2 1

// KTX 1.
#define TXB_CONTAINER_KTX 2

// DirectDraw Surface.
#define TXB_CONTAINER_DDS 3

// PVR version 3.
#define TXB_CONTAINER_PVR 4

// PVR version 2.
#define TXB_CONTAINER_PVR2 5

// astcenc's .astc.
#define TXB_CONTAINER_ASTC 6

// Ericsson's PKM.
#define TXB_CONTAINER_PKM 7

// Nothing but blocks, in the order of `txb_load_options.raw`.
#define TXB_CONTAINER_RAW 8

// The settings for writing a texture.
typedef struct txb_save_options {
  // `sizeof(txb_save_options)`.
  uint32_t struct_size;
  // The type of file.
  txb_container container;
  // For KTX2, the level of Zstandard supercompression, from 1 to 22; 0 is none.
  uint32_t zstd;
  // Unless 0, leaves out a colour space or any metadata that the container cannot hold, rather
  // than failing. Images are never left out.
  uint32_t lossy;
} txb_save_options;

// Writes a file. A failure leaves any old file whole. `options` may be NULL, for the defaults.
//
// Errors: `TXB_ERROR_UNSUPPORTED` for an unknown extension, or if the container cannot hold all of
// the texture; `TXB_ERROR_IO`; `TXB_ERROR_OUT_OF_MEMORY`.
txb_status txb_texture_save(const txb_texture *texture,
                            const char *path,
                            const struct txb_save_options *options);

// Writes a file in memory, and sets `*size` to its length. If `bytes` is NULL it only sets `*size`,
// which with `zstd` takes as long as writing.
//
// Ownership: `bytes` must not overlap any memory that the texture borrows.
// Errors: those of `txb_texture_save`, but for `TXB_ERROR_IO`; `TXB_ERROR_BUFFER_TOO_SMALL`, which
// still sets `*size`.
txb_status txb_texture_to_bytes(const txb_texture *texture,
                                const struct txb_save_options *options,
                                void *bytes,
                                size_t bytes_size,
                                size_t *size);

// =================================================================================================
// Making textures

// One of the `TXB_USAGE_` constants: what a texture's values are. It sets the colour space, the
// filtering, the swizzle and the error metric together.
typedef uint32_t txb_usage;

// Values are stored as they are, and filtered as the format suggests. An sRGB source counts as
// colour. The default.
#define TXB_USAGE_AUTO 0

// Colour, with alpha as its coverage. Integers are sRGB, and floats are linear.
#define TXB_USAGE_COLOR 1

// Numbers in independent channels.
#define TXB_USAGE_DATA 2

// Tangent-space normals, with X and Y in red and green.
#define TXB_USAGE_NORMAL 3

// Linear colour that may pass 1.
#define TXB_USAGE_HDR 4

// One of the `TXB_ARRANGEMENT_` constants: what the sources' images, taken in order, become.
typedef uint32_t txb_arrangement;

// A single source keeps its shape, and several make an array. The default.
#define TXB_ARRANGEMENT_AUTO 0

// The layers of an array.
#define TXB_ARRANGEMENT_ARRAY 1

// The faces of a cube, or of each cube of an array.
#define TXB_ARRANGEMENT_CUBE 2

// The slices of a volume.
#define TXB_ARRANGEMENT_VOLUME 3

// One of the `TXB_FILTER_` constants: how texels are weighed when an image changes size.
typedef uint32_t txb_filter;

// Box makes levels, and Lanczos resizes. The default.
#define TXB_FILTER_AUTO 0

// The mean of the area covered. It never rings.
#define TXB_FILTER_BOX 1

// Sharper, with little ringing.
#define TXB_FILTER_KAISER 2

// The sharpest.
#define TXB_FILTER_LANCZOS 3

// One of the `TXB_RESIZE_` constants: the size to give level 0.
typedef uint32_t txb_resize;

// The `extent` of the options, where a side of 0 stays as it is. The default.
#define TXB_RESIZE_TO_EXTENT 0

// Each side rounded up to a power of two.
#define TXB_RESIZE_POWER_OF_TWO 1

// The width and the height both the greater of the two.
#define TXB_RESIZE_SQUARE 2

// Both of those, as PVRTC1 needs on Apple's devices.
#define TXB_RESIZE_POWER_OF_TWO_SQUARE 3

// The settings for making a texture.
typedef struct txb_build_options {
  // `sizeof(txb_build_options)`.
  uint32_t struct_size;
  // What the values are.
  txb_usage usage;
  // The encoder's settings, or NULL for the defaults. Its swizzle comes before any filtering.
  const txb_encode_options *encode;
  // What the sources' images become.
  txb_arrangement arrangement;
  // Unless 0, makes the levels down to one texel, in place of any that a source has.
  uint32_t mips;
  // The most levels to keep; 0 is no limit.
  uint32_t max_levels;
  // If more than 1, so many sources in a row are the first levels of one image.
  uint32_t given_levels;
  // The filter for levels and for resizing.
  txb_filter filter;
  // Unless 0, filters across the edges as a texture that repeats, rather than clamping there.
  uint32_t wrap;
  // Unless 0, the reference of an alpha test, below 1. Each level that is made gets its alpha
  // scaled so that as much of it passes as of the level given.
  float alpha_coverage;
  // How to size level 0.
  txb_resize resize;
  // For `TXB_RESIZE_TO_EXTENT`; otherwise all zeroes.
  txb_extent extent;
  // The axes to store backwards. The metadata says so.
  txb_axes flip;
  // Unless 0, multiplies colour by alpha, in linear light. The metadata says so.
  uint32_t premultiply;
  // Must be 0.
  uint32_t reserved;
} txb_build_options;

// Makes a texture from others in any format. `options` and `schedule` may be NULL, for the defaults.
//
// A usage may change `format` to its sRGB or HDR twin. Unsigned integers are mapped to -1 to 1 for an
// snorm format, and back for an unsigned one. The first source's metadata is kept.
//
// Ownership: the sources are only read, and the result does not depend on them. The caller passes
// `*texture` to `txb_texture_destroy`. It is NULL after a failure.
// Threading: starts threads as `schedule` allows, and returns when they have finished.
// Errors: those of `txb_encoder_create` and `txb_format_level_size`; `TXB_ERROR_INVALID_ARGUMENT` if
// the sources do not fit together; `TXB_ERROR_OUT_OF_MEMORY`; `TXB_ERROR_CANCELLED`.
txb_status txb_texture_build(const txb_texture *const *sources,
                             size_t source_count,
                             txb_format format,
                             const struct txb_build_options *options,
                             const txb_schedule *schedule,
                             txb_texture **texture);

// =================================================================================================
// Choosing a format

// Gets the best of the `supported` formats to build from these sources with these options. It goes by
// the usage, and by the channels that the texels make use of. Unknown formats are passed over.
//
// Without a usage, floats count as HDR, and other uncompressed RGB or RGBA as colour. PVRTC1 is only
// chosen for a square whose side is a power of two.
//
// Errors: `TXB_ERROR_UNSUPPORTED` if none suits; `TXB_ERROR_INVALID_ARGUMENT` as in `txb_texture_build`.
txb_status txb_format_choose(const txb_texture *const *sources,
                             size_t source_count,
                             const txb_build_options *options,
                             const txb_format *supported,
                             size_t supported_count,
                             txb_format *format);

// Gets the candidate that takes the least memory and still reaches this PSNR in each image of level 0,
// when it is built from these sources. Among those of one size, the best wins. `options` and `schedule`
// may be NULL.
//
// The channels that count are those of the sources, less an alpha that is opaque. HDR is scored by
// mPSNR. Candidates that cannot have the size are passed over.
//
// Threading: starts threads as `schedule` allows, and returns when they have finished.
// Errors: `TXB_ERROR_UNSUPPORTED` if none is good enough; those of `txb_texture_build`.
txb_status txb_format_smallest(const txb_texture *const *sources,
                               size_t source_count,
                               const txb_build_options *options,
                               const txb_format *candidates,
                               size_t candidate_count,
                               double psnr,
                               const txb_schedule *schedule,
                               txb_format *format);

// One of the `TXB_TARGET_` constants: a class of devices.
typedef uint32_t txb_target;

// BC1 to BC7.
#define TXB_TARGET_DESKTOP 1

// 2D LDR ASTC, ETC2 and EAC.
#define TXB_TARGET_MOBILE 2

// PVRTC1, ETC2 and EAC: Apple's last GPU without ASTC.
#define TXB_TARGET_APPLE_A7 3

// Gets the formats that every device of a class samples, some uncompressed ones among them.
//
// Ownership: the list is the library's, and holds while it is loaded.
// Errors: only a NULL argument or an unknown target.
txb_status txb_target_formats(txb_target target, const txb_format **formats, size_t *count);

// =================================================================================================
// Measuring quality

// What to compare.
typedef struct txb_compare_options {
  // `sizeof(txb_compare_options)`.
  uint32_t struct_size;
  // The mip level, in both textures.
  uint32_t level;
  // The array layer.
  uint32_t layer;
  // The cube face.
  uint32_t face;
  // How many channels count, from red on. 0 means those that both textures have.
  uint32_t channels;
  // Unless 0: red and green are the X and Y of unit vectors. By default only they count.
  uint32_t normal_map;
} txb_compare_options;

// The differences between two images. Errors are on a scale from 0 to 255, whatever the sample type,
// and a PSNR is infinite where there is none. A metric that does not apply is NaN.
typedef struct txb_metrics {
  // `sizeof(txb_metrics)`.
  uint32_t struct_size;
  // How many channels counted, from red on.
  uint32_t channels;
  // The root of the mean squared error, over those channels.
  double rmse;
  // The same as a peak signal-to-noise ratio, in dB.
  double psnr;
  // That of red, green, blue and alpha alone, whether or not they counted.
  double channel_rmse[4];
  // The same in dB.
  double channel_psnr[4];
  // With each error in colour multiplied by the reference's alpha.
  double alpha_weighted_rmse;
  // The same in dB.
  double alpha_weighted_psnr;
  // The greatest error of any sample.
  double max_error;
  // The mean structural similarity of the channels, for an image of at least 11x11 texels.
  double ssim;
  // For normal maps: the mean angle between vectors, in degrees.
  double mean_angle;
  // The greatest such angle.
  double max_angle;
  // If either is HDR: the PSNR of colour over the exposures from -10 to 10 stops, at gamma 2.2.
  double mpsnr;
  // If either is HDR: the root of the mean squared distance between colours' binary logarithms.
  double log_rmse;
} txb_metrics;

// Measures how far one image of `other` is from that of `reference`. `txb_texture_from_pixels` makes
// a texture of any pixels. `options` and `schedule` may be NULL, for the defaults.
//
// Each is read as a shader would sample it under its swizzle, and upright. Values are compared as they
// are stored, so sRGB is not made linear. A signed format's -1 to 1 counts as 0 to 1.
//
// Unless it is NULL, `error_map` has room for `error_map_count` floats, and gets each texel's RMSE.
//
// Threading: starts threads as `schedule` allows, and returns when they have finished.
// Errors: `TXB_ERROR_INVALID_ARGUMENT` if the images differ in size or in being premultiplied;
// `TXB_ERROR_BUFFER_TOO_SMALL`; `TXB_ERROR_UNSUPPORTED` without a decoder; `TXB_ERROR_OUT_OF_MEMORY`;
// `TXB_ERROR_CANCELLED`.
txb_status txb_texture_compare(const txb_texture *reference,
                               const txb_texture *other,
                               const struct txb_compare_options *options,
                               const txb_schedule *schedule,
                               struct txb_metrics *metrics,
                               float *error_map,
                               size_t error_map_count);

// =================================================================================================
// Compute shaders
//
// The real-time encoders of texblock_vulkan.h, for engines that build their own pipelines with Vulkan,
// WebGPU or Metal. They need the cargo feature `vulkan`, but no Vulkan on the machine.
//
// A workgroup is 8x8 invocations, each of which writes one block, and z is the layer. Set 0 has:
//
// - At binding 0, the source: a sampled 2D array, not an sRGB view.
// - At binding 1, for the entry points `to_buffer` and `decode`: a storage buffer, for rows of blocks with no gaps.
// - At binding 2, for `to_image`: a storage image with a texel for each block, of as many 32-bit
//   channels as that takes.
// - At binding 2, for `color` and `data` of the mip shader, and `decode`: the result, an RGBA8 storage 2D array.
//
// Metal has the same numbers, and the buffer's length as a `uint` in buffer 3.

// A shader in three languages. The pointers are to constants of the library.
typedef struct txb_shader {
  // `sizeof(txb_shader)`.
  uint32_t struct_size;
  // The texels of the result that one invocation writes. For an uncompressed format that is 4x1.
  txb_extent block_extent;
  // SPIR-V 1.0.
  const uint32_t *spirv;
  // In bytes.
  size_t spirv_size;
  // WGSL, from which the others are made.
  const char *wgsl;
  // Metal Shading Language 2.0.
  const char *metal;
} txb_shader;

// Gets a format's encoder. `TXB_EFFORT_REALTIME`, 1 and 2 give the low quality, 3 to 6 and the default
// the medium, and 7 to 9 the high. A fixed-rate format has one quality, and no `to_image`.
//
// Errors: `TXB_ERROR_UNKNOWN_FORMAT`; `TXB_ERROR_UNSUPPORTED` if no shader encodes the format.
txb_status txb_shader_encoder(txb_format format,
                              txb_effort effort,
                              struct txb_shader *shader);

// Gets the decoder of a `TXB_FORMAT_FIXED_` format, which gives the same texels as the CPU's.
//
// Errors: `TXB_ERROR_UNKNOWN_FORMAT`; `TXB_ERROR_UNSUPPORTED` for any other format.
txb_status txb_shader_decoder(txb_format format, struct txb_shader *shader);

// Gets the box filter that makes a mip level from the one before: `color` in linear light and
// weighted by alpha, and `data` as it is.
//
// Errors: none but those of every call.
txb_status txb_shader_mips(struct txb_shader *shader);

#ifdef __cplusplus
}
#endif

#endif
