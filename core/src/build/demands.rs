//! The table of demands while a problem is being described.
//!
//! While resources may still be added, each activity's row has room for all words of the size
//! class. A finished problem has its rows end to end, so that they are quick to walk.

use heapless::VecView;

use crate::model::{Draft, Lane, Word};

/// A lane in the first word with room for it.
pub(super) fn free_lane(words: &mut VecView<Word>, capacity: u32) -> Option<Lane> {
    (0..words.capacity()).find_map(|index| {
        if index == words.len() {
            words.push(Word::default()).ok()?;
        }
        words[index].add_lane(index, capacity)
    })
}

/// An activity's packed demands.
pub(super) fn row<'a>(draft: &'a mut Draft<'_>, activity: usize) -> &'a mut [u32] {
    let stride = match draft.facts.rows_closed {
        true => draft.words.len(),
        false => draft.words.capacity(),
    };
    &mut draft.demands[activity * stride..][..stride]
}

pub(super) fn close_rows(draft: &mut Draft<'_>) {
    if draft.words.is_empty() {
        // The decoder needs a word to test, and every size class has one.
        draft.words.extend([Word::default()]);
    }
    let (wide, tight) = (draft.words.capacity(), draft.words.len());
    for activity in 0..draft.activities.len() {
        let row = activity * wide..activity * wide + tight;
        draft.demands.copy_within(row, activity * tight);
    }
    draft.facts.rows_closed = true;
}

pub(super) fn open_rows(draft: &mut Draft<'_>) {
    if !core::mem::take(&mut draft.facts.rows_closed) {
        return;
    }
    let (wide, tight) = (draft.words.capacity(), draft.words.len());
    for activity in (0..draft.activities.len()).rev() {
        let row = activity * tight..(activity + 1) * tight;
        draft.demands.copy_within(row, activity * wide);
        draft.demands[activity * wide + tight..(activity + 1) * wide].fill(0);
    }
}

/// Packs the resources anew, with one of them at another capacity, exactly as if they had been
/// added that way. A demand above that capacity becomes zero.
///
/// Returns `false`, and changes nothing, if they no longer fit. `spare` has room for a row.
pub(super) fn repack(
    draft: &mut Draft<'_>,
    resource: usize,
    capacity: u32,
    spare: &mut [u32],
) -> bool {
    let capacity_of = |index, lane: &Lane| {
        if index == resource {
            capacity
        } else {
            lane.capacity
        }
    };
    let stride = draft.words.capacity();
    draft.words.clear();
    let mut lanes = draft.lanes.iter().enumerate();
    if !lanes.all(|(index, lane)| free_lane(draft.words, capacity_of(index, lane)).is_some()) {
        draft.words.clear();
        for lane in draft.lanes.iter() {
            free_lane(draft.words, lane.capacity);
        }
        return false;
    }
    // There is no room for both sets of lanes, so the new ones are worked out again for each row.
    for row in draft
        .demands
        .chunks_exact_mut(stride)
        .take(draft.activities.len())
    {
        spare[..stride].copy_from_slice(row);
        row.fill(0);
        draft.words.clear();
        for (index, old) in draft.lanes.iter().enumerate() {
            let units = old.units(spare[old.word()]);
            if let Some(new) = free_lane(draft.words, capacity_of(index, old))
                && units <= new.capacity
            {
                row[new.word()] = new.with(row[new.word()], units);
            }
        }
    }
    draft.words.clear();
    for (index, lane) in draft.lanes.iter_mut().enumerate() {
        *lane = free_lane(draft.words, capacity_of(index, lane)).unwrap_or(*lane);
    }
    true
}
