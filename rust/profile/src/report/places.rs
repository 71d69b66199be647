//! The places of spans, without counting a file's lines again for each of its errors.

use std::sync::Arc;

use rtr_ir::source::{Place, Source, Span};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub struct Places {
    line_starts: FxHashMap<String, Vec<usize>>,
}

impl Places {
    pub fn of(&mut self, span: &Span) -> Place {
        let Source { file, first_line, text } = &*span.source;
        let find_starts = || [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        let starts = self.line_starts.entry(file.clone()).or_insert_with(find_starts);
        let index = starts.partition_point(|&start| start <= span.start as usize) - 1;
        let (start, end) = (starts[index], starts.get(index + 1).copied().unwrap_or(text.len()));
        let line = Source { file: file.clone(), first_line: first_line + index as i32, text: text[start..end].into() };
        let within = |offset: u32| ((offset as usize).min(end) - start) as u32;
        Span { source: Arc::new(line), start: within(span.start), end: within(span.end) }.place()
    }
}
