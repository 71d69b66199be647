use magnus::{Error, RModule};

pub fn define(_native: RModule) -> Result<(), Error> {
    Ok(())
}
