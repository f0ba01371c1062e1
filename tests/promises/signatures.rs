//! Short ways to name an item so that any change to its signature is a compile error.

use std::panic::{RefUnwindSafe, UnwindSafe};

/// The traits that a type has unasked, and loses with one private field that lacks them.
pub trait AutoTraits: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> AutoTraits for T {}

pub type Parsed<T> = Result<T, hensel::notation::ParseError>;

/// Coerces each function to a pointer of its type.
macro_rules! functions {
    ($($function:path => $pointer:ty;)*) => {
        $(const _: $pointer = $function;)*
    };
}

/// The same for methods. The trait is there to give `Self` its meaning.
macro_rules! methods {
    ($owner:ty: $($name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        const _: () = {
            trait Methods {
                fn coerce();
            }
            impl Methods for $owner {
                fn coerce() {
                    $(let _: fn($($argument),*) $(-> $result)? = Self::$name;)*
                }
            }
        };
    };
}

/// Calls each method from a function with the given bounds, so that it can ask no more and promise no less.
macro_rules! forward {
    ($(
        $owner:ident::$name:ident $(<$($lifetime:lifetime)? $($generic:ident $(: $bound:path)?),*>)?
            ($($argument:ident: $type:ty),*) -> $result:ty;
    )*) => {
        $(const _: () = {
            fn call $(<$($lifetime)? $($generic $(: $bound)?),*>)? ($($argument: $type),*) -> $result {
                $owner::$name $(::<$($generic),*>)? ($($argument),*)
            }
        };)*
    };
}

/// Moves each field out of its struct, as a value of its type.
macro_rules! fields {
    ($($owner:ty { $($name:ident: $type:ty),* })*) => {
        $($(const _: fn($owner) -> $type = |owner| owner.$name;)*)*
    };
}

/// Builds each variant from exactly these fields.
macro_rules! variants {
    ($owner:ident: $($name:ident $(($($unnamed:ty),*))? $({ $($field:ident: $type:ty),* })?,)*) => {
        $(const _: fn() -> $owner = || {
            $owner::$name $(($($crate::signatures::any::<$unnamed>()),*))?
                $({ $($field: $crate::signatures::any::<$type>()),* })?
        };)*
    };
}

/// A value for code that is compiled and never run.
pub fn any<T>() -> T {
    unreachable!()
}

/// Holds each type to all the bounds.
macro_rules! implement {
    ($($owner:ty),* => $($bounds:tt)*) => {
        const _: () = {
            const fn holds<T: $($bounds)*>() {}
            $(holds::<$owner>();)*
        };
    };
}

pub(crate) use {fields, forward, functions, implement, methods, variants};
