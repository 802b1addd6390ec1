//! A hash of what an oracle made of fixed inputs, as a line of text.

use std::fmt;

use crate::{Format, Image, Inputs, Sample};

/// One oracle's texels for one format, and how to have the library give the same.
pub struct Digest {
    /// The format that was decoded.
    pub format: Format,
    /// Who decoded it.
    pub oracle: String,
    /// The type that it was decoded to.
    pub sample: Sample,
    /// Each of the library's decode rules that must give these texels.
    pub rules: Vec<String>,
    /// The kinds of feature on which the oracle departs from the specification. No input has them.
    pub without: Vec<String>,
    /// What [`Digest::compute`] gave for the oracle.
    pub hash: u64,
}

/// What the digests of one format are made from. Making it takes longer than decoding it.
pub struct DigestInputs {
    inputs: Inputs,
    images: Vec<Image>,
}

impl DigestInputs {
    /// They are the same every time.
    pub fn new(format: &Format) -> Self {
        let inputs = Inputs::new(format);
        Self { images: inputs.images(0, 2048), inputs }
    }
}

impl Digest {
    /// Hashes the [codes](Sample::codes) that `decode` gives for its format's inputs.
    ///
    /// # Errors
    /// Those of `decode`.
    pub fn compute<E>(
        &self,
        DigestInputs { inputs, images }: &DigestInputs,
        mut decode: impl FnMut(&Image) -> Result<Vec<f32>, E>,
    ) -> Result<u64, E> {
        let mut hash = 0_u64;
        for mut image in images.iter().cloned() {
            self.leave_out(inputs, &mut image);
            hash = mix(hash, &decode(&image)?);
        }
        Ok(hash)
    }

    /// Replaces each block that has an unwanted feature with zeroes.
    fn leave_out(&self, inputs: &Inputs, image: &mut Image) {
        for block in image.bytes.chunks_mut(self.format.block_bytes) {
            let has = |kind: &String| inputs.features(block).iter().any(|it| it.kind == kind);
            if self.without.iter().any(has) {
                block.fill(0);
            }
        }
    }

    /// Reads a line that `to_string` wrote.
    pub fn parse(line: &str) -> Option<Self> {
        let mut parts = line.split("; without ");
        let words: Vec<_> = parts.next()?.split_whitespace().collect();
        let [format, oracle, sample, rules, hash] = words[..] else { return None };
        Some(Self {
            format: Format::new(format)?,
            oracle: oracle.to_owned(),
            sample: Sample::ALL.into_iter().find(|known| format!("{known:?}") == sample)?,
            rules: rules.split(',').map(str::to_owned).collect(),
            without: parts.map(str::to_owned).collect(),
            hash: u64::from_str_radix(hash, 16).ok()?,
        })
    }
}

/// Each step can be undone, so one wrong value always changes the result.
fn mix(hash: u64, codes: &[f32]) -> u64 {
    codes.iter().fold(hash, |hash, code| {
        (hash.rotate_left(29) ^ u64::from(code.to_bits())).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    })
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { format, oracle, sample, rules, without, hash } = self;
        let (name, sample, rules) = (&format.name, format!("{sample:?}"), rules.join(","));
        write!(f, "{name:20} {oracle:11} {sample:3} {rules:16} {hash:016x}")?;
        without.iter().try_for_each(|kind| write!(f, "; without {kind}"))
    }
}
