//! Listing the algorithms and their parameters.

use core::ffi::c_char;
use core::fmt;

use shopfront::{Algorithm, Parameter, ParameterKind};

use crate::boundary::{Fault, Outcome, read};
use crate::input::Text;
use crate::keyword::Keyword;
use crate::output::{Buffer, Growing, Record, answer};
use crate::status::SHOPFRONT_BAD_ARGUMENT;

/// # Listing algorithms and parameters
///
/// The name that sets a parameter.
pub const SHOPFRONT_PARAMETER_NAME: i32 = 0;
/// What it does, in a line.
pub const SHOPFRONT_PARAMETER_HELP: i32 = 1;
/// "integer", "real" or "choice".
pub const SHOPFRONT_PARAMETER_TYPE: i32 = 2;
/// Its value until it is set.
pub const SHOPFRONT_PARAMETER_DEFAULT: i32 = 3;
/// The least value of a number; "" for a choice.
pub const SHOPFRONT_PARAMETER_MIN: i32 = 4;
/// The greatest value of a number; "" for a choice.
pub const SHOPFRONT_PARAMETER_MAX: i32 = 5;
/// The words of a choice, with commas between them; "" for a number.
pub const SHOPFRONT_PARAMETER_CHOICES: i32 = 6;

/// # Listing algorithms and parameters
///
/// An algorithm's figures.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C)]
pub struct shopfront_algorithm_info {
    /// Set this to the size of the struct before the call.
    pub struct_size: u32,
    /// The shops that it runs on: bit (1 << shop) is set for each SHOPFRONT_SHOP_.
    pub shops: u32,
    /// The number of its parameters.
    pub parameter_count: u32,
    /// How many of them, from the first on, every algorithm has.
    pub common_count: u32,
}

impl Growing for shopfront_algorithm_info {
    const FIRST_SIZE: u32 = 16;
}

pub(crate) fn index_of(name: &str) -> Outcome<u32> {
    Algorithm::all().position(|algorithm| algorithm.name() == name).map(|index| index as u32).ok_or(Fault::NOT_FOUND)
}

fn algorithm_at(algorithm: u32) -> Outcome<&'static Algorithm> {
    Algorithm::all().nth(algorithm as usize).ok_or(Fault::BAD_INDEX)
}

fn parameters(algorithm: &Algorithm) -> impl Iterator<Item = &'static Parameter> + use<> {
    Parameter::common().iter().chain(algorithm.parameters())
}

struct Words(&'static [&'static str]);

impl fmt::Display for Words {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().flat_map(|&word| [",", word]).skip(1).try_for_each(|piece| formatter.write_str(piece))
    }
}

/// # Listing algorithms and parameters
///
/// The number of algorithms in this build. Index 0 is "auto"; other indexes may differ between builds.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_algorithm_count() -> u32 {
    Algorithm::all().count() as u32
}

/// Finds an algorithm by its name.
#[unsafe(no_mangle)]
pub extern "C" fn shopfront_algorithm_find(name: Text<'_>, algorithm: Option<&mut u32>) -> i32 {
    read(|| answer(algorithm, "algorithm", || index_of(name.get("name")?)))
}

/// Reads an algorithm's figures.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_algorithm_describe(algorithm: u32, info: *mut shopfront_algorithm_info) -> i32 {
    // SAFETY: the pointer rule.
    let info = unsafe { Record::new(info) };
    read(|| {
        let algorithm = algorithm_at(algorithm)?;
        info.fill(shopfront_algorithm_info {
            struct_size: 0,
            shops: algorithm.shops().iter().map(|shop| 1 << shop.number()).sum(),
            parameter_count: parameters(algorithm).count() as u32,
            common_count: Parameter::common().len() as u32,
        })
    })
}

/// Reads an algorithm's name.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_algorithm_name(
    algorithm: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(algorithm_at(algorithm)?.name()))
}

/// Reads what an algorithm does, in a line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_algorithm_summary(
    algorithm: u32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| buffer.print(algorithm_at(algorithm)?.summary()))
}

/// Reads one `field`, a SHOPFRONT_PARAMETER_, of one of an algorithm's parameters.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn shopfront_algorithm_parameter(
    algorithm: u32,
    parameter: u32,
    field: i32,
    buffer: *mut c_char,
    capacity: u64,
    size: Option<&mut u64>,
) -> i32 {
    // SAFETY: the pointer rule.
    let buffer = unsafe { Buffer::new(buffer, capacity, size) };
    read(|| {
        let parameter = parameters(algorithm_at(algorithm)?).nth(parameter as usize).ok_or(Fault::BAD_INDEX)?;
        let (kind, words) = match parameter.kind() {
            ParameterKind::Integer => ("integer", &[][..]),
            ParameterKind::Real => ("real", &[][..]),
            ParameterKind::Choice(words) => ("choice", words),
            _ => return Err(Fault::INTERNAL),
        };
        match (field, parameter.range()) {
            (SHOPFRONT_PARAMETER_NAME, _) => buffer.print(parameter.name()),
            (SHOPFRONT_PARAMETER_HELP, _) => buffer.print(parameter.help()),
            (SHOPFRONT_PARAMETER_TYPE, _) => buffer.print(kind),
            (SHOPFRONT_PARAMETER_DEFAULT, _) => buffer.print(parameter.default_value()),
            (SHOPFRONT_PARAMETER_MIN, Some((min, _))) => buffer.print(min),
            (SHOPFRONT_PARAMETER_MAX, Some((_, max))) => buffer.print(max),
            (SHOPFRONT_PARAMETER_MIN | SHOPFRONT_PARAMETER_MAX, None) => buffer.print(""),
            (SHOPFRONT_PARAMETER_CHOICES, _) => buffer.print(Words(words)),
            _ => Err(Fault::new(SHOPFRONT_BAD_ARGUMENT, "field is not a SHOPFRONT_PARAMETER_ constant")),
        }
    })
}
