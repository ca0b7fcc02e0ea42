//! The flags that say how a file is laid out.

use clap::Args;

use crate::plan::{ColumnFlag, DateOrder, Layout, NumberFormat};

#[derive(Args, Clone, Debug)]
pub struct LayoutFlags {
    /// Say what a table's column holds, by heading or position, such as 'waits for=predecessors' or
    /// 3=ignore
    #[arg(long = "column", value_name = "COLUMN=ROLE")]
    columns: Vec<ColumnFlag>,
    /// The headings of a table that has none, such as id,duration,predecessors
    #[arg(long, value_name = "HEADINGS", value_delimiter = ',')]
    header: Vec<String>,
    /// The format of a file of bare numbers that fits two [default: by its extension, or else rcp]
    #[arg(long, value_enum, value_name = "FORMAT")]
    read_as: Option<NumberFormat>,
    /// The order of a table's dates, where the table does not show it
    #[arg(long, value_enum, value_name = "ORDER")]
    date_order: Option<DateOrder>,
}

impl LayoutFlags {
    /// The layout for a command that reads so many files.
    pub fn layout(&self, files: usize) -> Layout {
        Layout {
            columns: self.columns.clone(),
            header: self.header.clone(),
            is_shared: files > 1,
            read_as: self.read_as,
            date_order: self.date_order,
        }
    }
}
