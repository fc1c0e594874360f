use crate::cli::output::relay::*;
use std::io::Write;

fn count_to(last: u32) -> impl FnOnce(&mut dyn Write) -> lepconv::Result<()> {
    move |out| Ok((0..last).try_for_each(|n| out.write_all(&n.to_le_bytes()))?)
}

#[test]
fn the_bytes_arrive_whole_and_in_order() {
    let mut delivered = Vec::new();
    relay(count_to(300_001), |produce| produce(&mut delivered)).unwrap();
    assert!(delivered.into_iter().eq((0..300_001_u32).flat_map(u32::to_le_bytes)));
}

#[test]
fn a_failure_to_deliver_stops_the_producer_and_is_the_error() {
    let error = relay(count_to(u32::MAX), |produce| produce(&mut &mut [0_u8; 9][..])).unwrap_err();
    assert!(error.to_string().contains("whole buffer"), "{error}");
}
