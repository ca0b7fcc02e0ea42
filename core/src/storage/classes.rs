//! The size classes that come with the crate.

use crate::size_class;

size_class! {
    /// Holds every PSPLIB J90 file, for either search at any budget, and other problems of up to
    /// 92 activities, 256 links, 8 projects and 8 outages. Its four words take four resources of
    /// any capacity, or up to 16 smaller ones.
    pub J90 {
        activities: 92,
        links: 256,
        resources: 16,
        words: 4,
        projects: 8,
        outages: 8,
    }
}

size_class! {
    /// [`J90`] cut down to the paper's population of 8 and to one word of resources, such as four
    /// with capacities up to 127. It holds every PSPLIB J90 file in less than 12 KiB.
    pub J90Paper {
        activities: 92,
        links: 256,
        words: 1,
        projects: 8,
        outages: 4,
        slots: 576,
        orders: 8,
    }
}
