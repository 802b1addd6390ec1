//! The table of peers, and the option that chooses among them.

#[cfg(feature = "peers")]
mod amd;
#[cfg(feature = "peers")]
mod astcenc;
#[cfg(feature = "peers")]
mod bc7e;
#[cfg(feature = "peers")]
mod bc7f;
mod bcdec;
#[cfg(feature = "gpu-peers")]
mod block_compression;
mod etc2comp;
#[cfg(feature = "peers")]
mod etcpak;
#[cfg(feature = "peers")]
mod intel;
mod process;
pub mod pvrtextool;
#[cfg(feature = "peers")]
mod rgbcx;

use anyhow::{Result, ensure};

use crate::cases::{CASES, Case};
use crate::codec::{Codec, Entrant, Role};

/// A peer's settings for a case; none if it lacks the format.
type Settings = fn(&Case) -> Result<Vec<Codec>>;

const PEERS: &[(&str, Role, Settings)] = &[
    ("bcdec", Role::Decoder, bcdec::decoders),
    #[cfg(feature = "peers")]
    ("etcpak", Role::Decoder, etcpak::decoders),
    #[cfg(feature = "peers")]
    ("etcpak", Role::Encoder, etcpak::encoders),
    #[cfg(feature = "peers")]
    ("bc7f", Role::Encoder, bc7f::encoders),
    #[cfg(feature = "peers")]
    ("bc7e", Role::Encoder, bc7e::encoders),
    #[cfg(feature = "peers")]
    ("intel", Role::Encoder, intel::encoders),
    #[cfg(feature = "peers")]
    ("amd", Role::Encoder, amd::encoders),
    #[cfg(feature = "peers")]
    ("rgbcx", Role::Encoder, rgbcx::encoders),
    #[cfg(feature = "peers")]
    ("astcenc", Role::Decoder, astcenc::decoders),
    #[cfg(feature = "peers")]
    ("astcenc", Role::Encoder, astcenc::encoders),
    ("etc2comp", Role::Encoder, etc2comp::encoders),
    ("pvrtextool", Role::Encoder, pvrtextool::encoders),
];

/// The peer that runs on a Vulkan device.
const ON_DEVICE: &str = "block_compression";

#[derive(clap::Args)]
pub struct Filter {
    /// Only these peers or single settings, such as intel,bc7e:slow; or `none`
    #[arg(long, value_delimiter = ',', value_name = "PEER[:SETTING]")]
    peer: Vec<String>,
}

impl Filter {
    /// Refuses a misspelt peer, and a build that would handicap the peers.
    pub fn check(&self, role: Role) -> Result<()> {
        let asserts_are_off = option_env!("CXXFLAGS").unwrap_or_default().contains("-DNDEBUG");
        ensure!(
            asserts_are_off || !cfg!(feature = "peers"),
            "the peers were built with their asserts, which slow them; build with bench/run"
        );
        let mut known = std::collections::BTreeSet::from(["none".to_owned()]);
        for case in CASES {
            let entrants = all(role, case)?;
            known.extend(entrants.iter().flat_map(|(name, codec)| spellings(name, &codec.setting)));
            #[cfg(feature = "gpu-peers")]
            for (setting, _) in block_compression::settings(case).into_iter().flatten() {
                known.extend(spellings(ON_DEVICE, setting));
            }
        }
        for name in &self.peer {
            ensure!(
                known.contains(name),
                "this build has no peer `{name}`; bench/run builds them all. It has: {}",
                Vec::from_iter(known).join(", ")
            );
        }
        Ok(())
    }

    pub fn entrants(&self, role: Role, case: &Case) -> Result<Vec<Entrant>> {
        Ok(self.choose(all(role, case)?))
    }

    /// The peers that run on the Vulkan device of this name.
    pub fn on_device(&self, _case: &Case, _name: &str) -> Result<Vec<Entrant>> {
        #[cfg(feature = "gpu-peers")]
        let codecs = block_compression::encoders(_case, _name)?;
        #[cfg(not(feature = "gpu-peers"))]
        let codecs = Vec::new();
        Ok(self.choose(codecs.into_iter().map(|codec| (ON_DEVICE, codec)).collect()))
    }

    fn choose(&self, mut entrants: Vec<Entrant>) -> Vec<Entrant> {
        if !self.peer.is_empty() {
            entrants.retain(|(name, codec)| {
                spellings(name, &codec.setting).any(|it| self.peer.contains(&it))
            });
        }
        entrants
    }
}

/// The encoder that `--peer` would call `name`, if this build has it.
pub fn encoder(name: &str, case: &Case) -> Result<Option<Codec>> {
    let filter = Filter { peer: vec![name.to_owned()] };
    Ok(filter.entrants(Role::Encoder, case)?.pop().map(|(_, codec)| codec))
}

/// A decoder that writes the case's own order of texels, if this build has one.
pub fn decoder(case: &Case) -> Result<Option<Codec>> {
    let mut decoders = all(Role::Decoder, case)?.into_iter().map(|(_, codec)| codec);
    Ok(decoders.find(|codec| codec.order == case.order))
}

fn all(role: Role, case: &Case) -> Result<Vec<Entrant>> {
    let mut entrants = Vec::new();
    for &(name, _, settings) in PEERS.iter().filter(|peer| peer.1 == role) {
        entrants.extend(settings(case)?.into_iter().map(|codec| (name, codec)));
    }
    Ok(entrants)
}

/// The values of `--peer` that choose a setting.
fn spellings(name: &str, setting: &str) -> impl Iterator<Item = String> {
    let with_setting = (!setting.is_empty()).then(|| format!("{name}:{setting}"));
    [name.to_string()].into_iter().chain(with_setting)
}
