//! Candidates for the diamond of an ODE: where to stop it, what rises on the way, and how fast.

pub mod bounds;
pub mod lyapunov;
pub mod sampled;
pub mod stability;
pub mod stages;
pub mod variants;
