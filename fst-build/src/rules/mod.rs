//! Rule compilers, shared by every format that has such rules.

pub mod twolevel;
