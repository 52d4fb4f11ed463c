//! Files in: models, textures and scene files.
