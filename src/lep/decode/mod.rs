//! IGES entities to LEP objects.
