//! Writing into the caller's buffers, structs and variables: all of the answer or none of it.

use alloc::boxed::Box;
use core::ffi::c_char;
use core::fmt::{self, Write};
use core::ptr;

use crate::boundary::{Fault, Outcome};
use crate::input::{null, required};
use crate::status::{SHOPFRONT_BAD_ARGUMENT, SHOPFRONT_SHORT_BUFFER};

/// Sets a variable that the caller may have left out.
pub(crate) fn tell<T>(variable: Option<&mut T>, value: T) {
    if let Some(variable) = variable {
        *variable = value;
    }
}

/// Sets a variable that is the point of the call.
pub(crate) fn answer<T>(variable: Option<&mut T>, name: &'static str, value: impl FnOnce() -> Outcome<T>) -> Outcome {
    let variable = required(variable, name)?;
    *variable = value()?;
    Ok(())
}

/// Moves a new object to the heap, for its `_free` to take back as a `Box`.
pub(crate) fn handle<T>(object: T) -> Outcome<*mut T> {
    boxed(object).map(Box::into_raw)
}

pub(crate) fn boxed<T>(object: T) -> Outcome<Box<T>> {
    trybox::or_drop(object).map_err(|_| Fault::OUT_OF_MEMORY)
}

/// The caller's room for items, which may be uninitialised, and the variable that is told how many there are.
pub(crate) struct Buffer<'a, T, Count> {
    items: *mut T,
    capacity: Count,
    needed: Option<&'a mut Count>,
}

impl<'a, T, Count: Copy + Ord + Default> Buffer<'a, T, Count> {
    /// # Safety
    ///
    /// `items` and `capacity` follow the pointer rule for as long as the buffer is used.
    pub unsafe fn new(items: *mut T, capacity: Count, needed: Option<&'a mut Count>) -> Self {
        Self { items, capacity, needed }
    }

    /// The start of room for `count` items.
    fn reserve(self, count: Count) -> Outcome<*mut T> {
        if self.items.is_null() && self.capacity > Count::default() {
            return Err(null("buffer"));
        }
        tell(self.needed, count);
        if count > self.capacity {
            return Err(Fault::new(SHOPFRONT_SHORT_BUFFER, "the buffer is too short"));
        }
        Ok(self.items)
    }
}

impl<T> Buffer<'_, T, u32> {
    pub fn fill(self, items: impl Iterator<Item = T> + Clone) -> Outcome {
        let count = items.clone().count();
        let start = self.reserve(u32::try_from(count).map_err(|_| Fault::INTERNAL)?)?;
        for (index, item) in items.take(count).enumerate() {
            // SAFETY: there is room for `count` items.
            unsafe { start.add(index).write(item) };
        }
        Ok(())
    }
}

impl Buffer<'_, c_char, u64> {
    pub fn print(self, text: impl fmt::Display) -> Outcome {
        self.stream(&mut |sink| write!(sink, "{text}").map_err(|_| Fault::INTERNAL))
    }

    /// Calls `write` twice: to measure, and to write.
    pub fn stream(self, write: &mut dyn FnMut(&mut Sink) -> Outcome) -> Outcome {
        let mut measured = Sink { start: ptr::null_mut(), room: 0, length: 0 };
        write(&mut measured)?;
        let start = self.reserve(measured.length + 1)?;
        let mut sink = Sink { start, room: measured.length + 1, length: 0 };
        write(&mut sink)?;
        sink.put(&[0]);
        Ok(())
    }
}

/// Counts all the bytes it is given, and keeps those that fit its room.
pub(crate) struct Sink {
    start: *mut c_char,
    room: u64,
    length: u64,
}

impl Sink {
    fn put(&mut self, bytes: &[u8]) {
        let end = self.length + bytes.len() as u64;
        if !bytes.is_empty() && end <= self.room {
            // SAFETY: `Buffer::stream` reserved `room` bytes at `start`, and they are not the library's own.
            unsafe {
                self.start.add(self.length as usize).copy_from_nonoverlapping(bytes.as_ptr().cast(), bytes.len())
            };
        }
        self.length = end;
    }
}

impl Write for Sink {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.put(text.as_bytes());
        Ok(())
    }
}

#[cfg(feature = "hosted")]
impl std::io::Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.put(bytes);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}

/// A struct that starts with a `u32` `struct_size`, and may gain fields at its end.
pub(crate) trait Growing {
    /// Its size in the first release, which every caller has room for.
    const FIRST_SIZE: u32;
}

/// The caller's version of a [`Growing`] struct, which may be shorter or longer than this library's.
pub(crate) struct Record<T>(*mut T);

impl<T: Growing> Record<T> {
    /// # Safety
    ///
    /// `record` is NULL, or points to `struct_size` bytes for as long as this is used.
    pub unsafe fn new(record: *mut T) -> Self {
        Self(record)
    }

    /// Writes the fields that both sides know, and their size.
    pub fn fill(self, value: T) -> Outcome {
        if self.0.is_null() {
            return Err(null("struct"));
        }
        let struct_size = self.0.cast::<u32>();
        // SAFETY: the struct starts with its size.
        let size = unsafe { struct_size.read() }.min(size_of::<T>() as u32);
        if size < T::FIRST_SIZE {
            return Err(Fault::new(SHOPFRONT_BAD_ARGUMENT, "struct_size is too small"));
        }
        // SAFETY: both structs have `size` bytes.
        unsafe {
            self.0.cast::<u8>().copy_from_nonoverlapping((&raw const value).cast(), size as usize);
            struct_size.write(size);
        }
        Ok(())
    }
}
