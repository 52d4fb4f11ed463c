//! Affine transformations of the plane, as 3x3 matrices that act on columns (x, y, 1).
//!
//! ```text
//!  M = T(pivot) × operation × T(-pivot)      Every operation but a translation keeps the origin
//!                                            fixed. To keep another point fixed, move it to the
//!                                            origin first and back afterwards.
//! ```

use glam::{DMat2, DMat3, DVec2};

use crate::observer::Observer;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Translate(DVec2),
    /// Counter-clockwise, in degrees.
    Rotate(f64),
    Scale(DVec2),
    /// With the factors a and b, (x, y) becomes (x + a y, y + b x).
    Shear(DVec2),
    /// In the line through the origin that has this direction.
    Reflect(DVec2),
    /// Any affine matrix.
    Matrix(DMat3),
}

/// An operation, and the point that it takes as its origin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transform {
    pub operation: Operation,
    pub pivot: DVec2,
}

/// Which of a transform's factors a matrix is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Factor {
    PivotToOrigin,
    Operation,
    PivotBack,
}

/// One more matrix was multiplied in from the left.
#[derive(Clone, Copy, Debug)]
pub struct Event {
    pub factor: Factor,
    pub operation: Operation,
    pub product: DMat3,
}

impl Operation {
    pub fn matrix(self) -> DMat3 {
        let linear = |x_axis, y_axis| DMat3::from_mat2(DMat2::from_cols(x_axis, y_axis));
        match self {
            Self::Matrix(matrix) => matrix,
            Self::Translate(offset) => DMat3::from_translation(offset),
            Self::Rotate(degrees) => {
                let turned = DVec2::from_angle(degrees.to_radians());
                // A quarter turn has whole entries, which the rounding of π would spoil.
                let turned = if degrees % 90.0 == 0.0 { turned.round() } else { turned };
                linear(turned, turned.perp())
            }
            Self::Scale(factors) => linear(DVec2::X * factors.x, DVec2::Y * factors.y),
            Self::Shear(factors) => linear(DVec2::new(1.0, factors.y), DVec2::new(factors.x, 1.0)),
            Self::Reflect(line) => {
                let mirror = |axis: DVec2| 2.0 * axis.project_onto(line) - axis;
                linear(mirror(DVec2::X), mirror(DVec2::Y))
            }
        }
    }
}

impl From<Operation> for Transform {
    fn from(operation: Operation) -> Self {
        Self { operation, pivot: DVec2::ZERO }
    }
}

/// The matrix that applies `transforms` in the order given.
pub fn compose(transforms: &[Transform], observer: &mut impl Observer<Event>) -> DMat3 {
    let mut product = DMat3::IDENTITY;
    let mut multiply = |factor, operation: Operation| {
        product = operation.matrix() * product;
        observer.see(|| Event { factor, operation, product });
    };
    for &Transform { operation, pivot } in transforms {
        if pivot == DVec2::ZERO || matches!(operation, Operation::Translate(_)) {
            multiply(Factor::Operation, operation);
        } else {
            multiply(Factor::PivotToOrigin, Operation::Translate(-pivot));
            multiply(Factor::Operation, operation);
            multiply(Factor::PivotBack, Operation::Translate(pivot));
        }
    }
    product
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_operation_keeps_its_pivot_and_moves_other_points() {
        let pivot = DVec2::new(5.0, 2.0);
        for (operation, offset) in [
            (Operation::Rotate(90.0), (-1.0, 3.0)),
            (Operation::Scale(DVec2::new(2.0, -1.0)), (6.0, -1.0)),
            (Operation::Shear(DVec2::new(2.0, 0.0)), (5.0, 1.0)),
            (Operation::Reflect(DVec2::ONE), (1.0, 3.0)),
        ] {
            let matrix = compose(&[Transform { operation, pivot }], &mut ());
            assert_eq!(matrix.transform_point2(pivot), pivot);
            let moved = matrix.transform_point2(pivot + DVec2::new(3.0, 1.0));
            assert_eq!(moved - pivot, DVec2::from(offset), "{operation:?}");
        }
    }
}
