//! `auto` on job shops and flexible job shops.

use super::frame;
use super::greedy::Greedy;
use crate::Result;
use crate::search::Setup;
use crate::shop::{Context, orders};

pub(super) async fn search(context: &Context, mut setup: Setup) -> Result<()> {
    let orders = orders::for_shop(context, &mut setup.memory)?;
    let mut specialist = Greedy::new(context, orders, &mut setup.memory)?;
    frame::run(context, &mut specialist, setup).await
}
