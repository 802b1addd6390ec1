//! Ordinary image files: many in, PNG and OpenEXR out.

mod exr;
mod read;

use std::io::Cursor;
use std::path::Path;

use bytemuck::Pod;
use image::codecs::openexr::OpenExrEncoder;
use image::codecs::png::PngEncoder;
use image::{ColorType, DynamicImage, ImageBuffer, Pixel};
#[cfg(feature = "containers")]
pub(super) use read::type_of;

use super::file::{self, MAX_BYTES};
use crate::error::{ensure, error};
use crate::memory::zeroes;
use crate::{Error, Extent, Layout, Pixels, Result, SampleType, Texture};

/// The texels of an image file, of 8 or 16 bits or floats.
#[derive(Clone, Debug)]
pub struct Image(DynamicImage);

impl Image {
    /// A black image to decode into: R (saved as grey), RGB or RGBA of `U8` or `U16`, or RGB
    /// or RGBA of `F32`.
    pub fn new(width: u32, height: u32, layout: Layout, sample_type: SampleType) -> Result<Self> {
        let color = match (layout, sample_type) {
            (Layout::R, SampleType::U8) => ColorType::L8,
            (Layout::R, SampleType::U16) => ColorType::L16,
            (Layout::Rgb, SampleType::U8) => ColorType::Rgb8,
            (Layout::Rgb, SampleType::U16) => ColorType::Rgb16,
            (Layout::Rgba, SampleType::U8) => ColorType::Rgba8,
            (Layout::Rgba, SampleType::U16) => ColorType::Rgba16,
            (Layout::Rgb, SampleType::F32) => ColorType::Rgb32F,
            (Layout::Rgba, SampleType::F32) => ColorType::Rgba32F,
            _ => {
                return Err(error!(
                    Unsupported,
                    "an image cannot hold {layout:?} of {sample_type:?}, only R, Rgb or Rgba of U8 or U16, and Rgb or Rgba of F32"
                ));
            }
        };
        zeroed(width, height, color).map(Self)
    }

    /// Reads a PNG, JPEG, TGA, BMP, TIFF, WebP, QOI, Radiance or OpenEXR file of up to 1 GiB of texels,
    /// as RGB or RGBA. Its content decides the type, not its name.
    ///
    /// Values are those in the file, whatever gamma or colour profile it declares. Grey becomes equal
    /// red, green and blue, a transparent colour becomes alpha, and an Exif orientation is applied.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        file::load(path.as_ref(), MAX_BYTES, |bytes| Self::from_bytes(&bytes))
    }

    /// Reads a file from memory.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        Self::parse(bytes, MAX_BYTES)
    }

    /// Writes integers to a `.png` file, or floats to an `.exr` one. A failure leaves any old file whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, floats) = (path.as_ref(), self.sample_type() == SampleType::F32);
        ensure!(
            path.extension().is_some_and(|name| name.eq_ignore_ascii_case(if floats {
                "exr"
            } else {
                "png"
            })),
            Unsupported,
            "{}: an image's name must end in .png, or in .exr for floats",
            path.display()
        );
        let bytes = self.to_bytes()?;
        file::save(path, |out| out.write_all(&bytes))
    }

    /// Writes a file in memory: PNG for integers, or OpenEXR for floats.
    pub fn to_bytes(&self) -> Result<Vec<u8>> {
        let mut bytes = Cursor::new(Vec::new());
        let written = if self.sample_type() == SampleType::F32 {
            self.0.write_with_encoder(OpenExrEncoder::new(&mut bytes))
        } else {
            self.0.write_with_encoder(PngEncoder::new(&mut bytes))
        };
        written.map_err(|cause| error!(Unsupported, "cannot write the image: {cause}"))?;
        Ok(bytes.into_inner())
    }

    /// The size in texels.
    pub fn extent(&self) -> Extent {
        Extent::new(self.0.width(), self.0.height())
    }

    /// The channels of a texel.
    pub fn layout(&self) -> Layout {
        match self.0.color().channel_count() {
            1 => Layout::R,
            3 => Layout::Rgb,
            _ => Layout::Rgba,
        }
    }

    /// [`SampleType::U8`], [`SampleType::U16`] or [`SampleType::F32`].
    pub fn sample_type(&self) -> SampleType {
        let color = self.0.color();
        match color.bytes_per_pixel() / color.channel_count() {
            1 => SampleType::U8,
            2 => SampleType::U16,
            _ => SampleType::F32,
        }
    }

    /// The samples, tightly packed, in native byte order.
    pub fn bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }

    /// The same as [`bytes`](Self::bytes), to change.
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        match &mut self.0 {
            DynamicImage::ImageLuma8(samples) => samples,
            DynamicImage::ImageRgb8(samples) => samples,
            DynamicImage::ImageRgba8(samples) => samples,
            DynamicImage::ImageLuma16(samples) => bytemuck::cast_slice_mut(samples),
            DynamicImage::ImageRgb16(samples) => bytemuck::cast_slice_mut(samples),
            DynamicImage::ImageRgba16(samples) => bytemuck::cast_slice_mut(samples),
            DynamicImage::ImageRgb32F(samples) => bytemuck::cast_slice_mut(samples),
            DynamicImage::ImageRgba32F(samples) => bytemuck::cast_slice_mut(samples),
            _ => unreachable!("the constructors make no other kind"),
        }
    }
}

/// Like `DynamicImage::new`, which would abort without the memory.
fn zeroed(width: u32, height: u32, color: ColorType) -> Result<DynamicImage> {
    fn buffer<P: Pixel<Subpixel: Pod>>(
        width: u32,
        height: u32,
    ) -> Result<ImageBuffer<P, Vec<P::Subpixel>>> {
        let count = (width as usize)
            .saturating_mul(height as usize)
            .saturating_mul(P::CHANNEL_COUNT.into());
        ensure!(
            count <= isize::MAX as usize / size_of::<P::Subpixel>(),
            TooLarge,
            "a {width}x{height} image takes more bytes than can be addressed"
        );
        Ok(ImageBuffer::from_raw(width, height, zeroes(count)?).expect("it has that many samples"))
    }
    Ok(match color {
        ColorType::L8 => DynamicImage::ImageLuma8(buffer(width, height)?),
        ColorType::L16 => DynamicImage::ImageLuma16(buffer(width, height)?),
        ColorType::Rgb8 => DynamicImage::ImageRgb8(buffer(width, height)?),
        ColorType::Rgb16 => DynamicImage::ImageRgb16(buffer(width, height)?),
        ColorType::Rgb32F => DynamicImage::ImageRgb32F(buffer(width, height)?),
        ColorType::Rgba8 => DynamicImage::ImageRgba8(buffer(width, height)?),
        ColorType::Rgba16 => DynamicImage::ImageRgba16(buffer(width, height)?),
        ColorType::Rgba32F => DynamicImage::ImageRgba32F(buffer(width, height)?),
        _ => return Err(error!(Unsupported, "cannot read an image of {color:?}")),
    })
}

/// An uncompressed texture with the image's texels, such as `rgb8` or `rgba16`.
impl TryFrom<Image> for Texture<'_> {
    type Error = Error;

    fn try_from(image: Image) -> Result<Self> {
        let pixels =
            Pixels::new(image.bytes(), image.extent(), image.layout(), image.sample_type())?;
        let texture = Texture::from_pixels(&pixels)?;
        // Wider samples are copied either way, and only this copy may fail.
        if image.sample_type() != SampleType::U8 {
            return texture.into_owned();
        }
        let attach = texture.detach();
        Ok(attach(image.0.into_bytes()))
    }
}
