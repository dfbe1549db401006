//! The integration tests, in one binary because linking is slow.

mod cases;
mod dialects;
mod support;
