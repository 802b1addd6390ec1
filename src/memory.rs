//! Allocations whose failure is an error, not an abort.

use crate::error::{Result, error};

/// A buffer of image size, whose allocation may fail.
pub(crate) fn zeroes<T: bytemuck::Zeroable>(count: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(count).map_err(|()| {
        error!(OutOfMemory, "cannot allocate {} bytes", count.saturating_mul(size_of::<T>()))
    })
}

/// Sees that so many bytes can be had, before work that would abort without them.
pub(crate) fn check_room(bytes: usize) -> Result<()> {
    let mut room = Vec::<u8>::new();
    // The allocator itself grows in steps.
    let reserved = room.try_reserve_exact(bytes.saturating_add(1 << 20));
    std::hint::black_box(&room);
    reserved.map_err(|_| error!(OutOfMemory, "cannot allocate {bytes} bytes to work in"))
}
