//! Decides which images of the sources become which of the texture.

use super::plane::Part;
use super::{Arrangement, BuildOptions};
use crate::error::{ensure, error};
use crate::memory::check_room;
use crate::{Extent, Result, Shape, Texture};

/// The levels that are given for one layer and face. Each has one part, or one for each slice.
pub(super) type Chain<'a> = Vec<Vec<Part<'a>>>;

/// More than a part takes in its chain, with the allocations that hold it.
const PART_BYTES: usize = 256;

pub(super) struct Stack<'a> {
    pub shape: Shape,
    /// Layer by layer, and within a layer face by face.
    pub chains: Vec<Chain<'a>>,
}

impl<'a> Stack<'a> {
    pub fn new(sources: &[&'a Texture<'a>], options: &BuildOptions) -> Result<Self> {
        let Some(first) = sources.first() else {
            return Err(error!(InvalidArgument, "there are no sources; give at least one"));
        };
        let (group, is_volume) =
            (options.given_levels.max(1), options.arrangement == Some(Arrangement::Volume));
        check_sources(sources, options)?;

        let slices = sources.iter().map(|source| source.shape.images()).sum::<u64>();
        let count = u32::try_from(slices / u64::from(group)).unwrap_or(u32::MAX);
        let mut extent = first.shape.extent;
        if is_volume {
            extent.depth = extent.depth.saturating_mul(count);
        }
        let resized = options.resize.map_or(extent, |resize| resize.apply(extent));
        let mut shape = match options.arrangement {
            Some(Arrangement::Volume) => Shape::new(resized),
            Some(Arrangement::Cube) => {
                ensure!(
                    count.is_multiple_of(6),
                    InvalidArgument,
                    "a cube takes 6 images, and an array of cubes 6 for each, but there are {count}"
                );
                Shape::new(resized).with_faces(6).with_layers(count / 6)
            }
            arrangement => Shape {
                extent: resized,
                layers: count / first.shape.faces,
                is_array: arrangement.is_some() || first.shape.is_array,
                is_1d: first.shape.is_1d && resized == Extent::new(resized.width, 1),
                ..first.shape
            },
        };

        // A source's own levels no longer fit an image that has changed, so they are made anew.
        let same_size = |source: &&Texture| source.shape.extent == resized;
        let own = sources.iter().map(|source| source.shape.levels).max().unwrap_or(1);
        let fits = sources.iter().all(same_size) && !options.mips;
        let remade = group == 1 && own > 1 && !fits;
        shape.levels = match group {
            _ if options.mips || remade => shape.max_levels(),
            1 => own,
            given => given,
        };
        if options.max_levels > 0 {
            shape.levels = shape.levels.min(options.max_levels);
        }

        let parts = slices.saturating_mul(own.into());
        check_room(usize::try_from(parts).unwrap_or(usize::MAX).saturating_mul(PART_BYTES))?;
        let mut chains = Vec::new();
        for textures in sources.chunks(group as usize) {
            for (layer, face) in textures[0].shape.layers_and_faces() {
                let own = if group == 1 && fits { textures[0].shape.levels } else { 1 };
                let parts = textures.iter().flat_map(|&texture| {
                    (0..own).map(move |level| vec![Part { texture, level, layer, face }])
                });
                chains.push(parts.take(shape.levels as usize).collect::<Chain>());
            }
        }
        if is_volume && chains.len() > 1 {
            chains = vec![vec![chains.iter().map(|chain| chain[0][0]).collect()]];
        }
        Ok(Self { shape, chains })
    }
}

fn check_sources(sources: &[&Texture], options: &BuildOptions) -> Result<()> {
    let (first, group, count) = (sources[0], options.given_levels.max(1) as usize, sources.len());
    let is_volume = options.arrangement == Some(Arrangement::Volume);
    ensure!(
        count.is_multiple_of(group),
        InvalidArgument,
        "each image is given as {group} levels, but there are {count} sources"
    );
    ensure!(
        group == 1 || (options.resize.is_none() && !is_volume),
        InvalidArgument,
        "given levels cannot be resized or stacked into a volume; give them at their final size"
    );
    let resize =
        |extent| options.resize.filter(|_| !is_volume).map_or(extent, |it| it.apply(extent));
    for (index, source) in sources.iter().enumerate() {
        let (level, number) = (index % group, index + 1);
        let (found, wanted) = (source.shape.extent, first.shape.level_extent(level as u32));
        ensure!(
            resize(found) == resize(wanted),
            InvalidArgument,
            "source {number} is {found}, but to be level {level} beside the first it must be {wanted}"
        );
        let (ours, top) = (source.shape, sources[index - level].shape);
        ensure!(
            (ours.layers, ours.faces) == (top.layers, top.faces),
            InvalidArgument,
            "source {number} does not have the layers and faces of its level 0"
        );
        ensure!(
            ours.faces == first.shape.faces
                || matches!(options.arrangement, Some(Arrangement::Cube | Arrangement::Volume)),
            InvalidArgument,
            "source {number} and the first cannot share an array, since only one is a cube"
        );
        ensure!(
            options.usage_of(source) == options.usage_of(first),
            InvalidArgument,
            "of source {number} and the first, only one is sRGB; give a usage, to say what they hold"
        );
        let (ours, firsts) = (&source.metadata, &first.metadata);
        ensure!(
            (ours.flipped, ours.premultiplied) == (firsts.flipped, firsts.premultiplied),
            InvalidArgument,
            "source {number} differs from the first in orientation or in premultiplied alpha"
        );
    }
    Ok(())
}
