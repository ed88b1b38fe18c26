//! Go's JSON events. `lines` finds them in lines, `packages` sorts them by package, `package` checks them, and `repair`
//! takes over where Go got them wrong.

mod lines;
mod package;
mod packages;
mod repair;

pub use lines::EventReader;
pub use packages::JsonPackages;
