//! The rendering pipeline.
