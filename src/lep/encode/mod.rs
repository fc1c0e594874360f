//! LEP objects to IGES entities.
