//! Checks skins, morph targets and clips against their limits.

use super::warnings::Warnings;
use crate::error::{Error, Result};
use crate::limits::{DISPLACEMENTS, JOINTS, JOINTS_PER_VERTEX, KEYFRAMES, MORPH_TARGETS};
use crate::words::grouped;

pub fn check_joints(count: usize) -> Result<()> {
    check(count as u64, JOINTS as u64, "joints in one skin", "split the skin")
}

pub fn warn_of_extra_joints(warnings: &mut Warnings) {
    warnings
        .add(&format!("a vertex has more than {JOINTS_PER_VERTEX} joints; the rest are left out"));
}

pub fn check_morph_targets(count: usize) -> Result<()> {
    check(count as u64, MORPH_TARGETS as u64, "morph targets in one mesh", "remove some")
}

pub fn check_keyframes(count: u64) -> Result<()> {
    check(count, KEYFRAMES, "keyframes", "export fewer or shorter clips")
}

pub fn check_displacements(count: u64) -> Result<()> {
    let what = "morph displacements and joints, instances counted,";
    check(count, DISPLACEMENTS, what, "remove some morph targets")
}

fn check(count: u64, limit: u64, what: &str, cure: &str) -> Result<()> {
    if count <= limit {
        return Ok(());
    }
    let cause = format!("{} {what} are past the limit of {}", grouped(count), grouped(limit));
    Err(Error::limit(cause).with_cure(cure))
}
