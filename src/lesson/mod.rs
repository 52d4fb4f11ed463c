//! Walkthroughs of the algorithms, recorded from the functions that the renderer calls.
