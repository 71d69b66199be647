# frozen_string_literal: true

# Contracts on Redmine 5.0, written by a language model as a user might first write them.

# fails: Issue#done_ratio
RTR.type Issue, :done_ratio, '() -> Integer r { 0 <= r <= 100 }'
RTR.type Issue, :overdue?, '() -> %bool r { !r if closed? }'
RTR.type Issue, :due_before, '() -> (Date or nil) r { r == due_date if due_date }'
RTR.type Issue, :closed?, '() -> %bool r { !r if status.nil? }'
RTR.type Issue, :attributes_editable?, '(User u) -> %bool r { !r if project && project.archived? }'
# fails: Version#completed_percent
RTR.type Version, :completed_percent, '() -> %real r { 0 <= r <= 100 }'
RTR.type Version, :overdue?, '() -> (%bool or nil) r { !r if effective_date.nil? }'
# fails: Version#<=>
RTR.type Version, :<=>, '(Version v) -> Integer r { -1 <= r <= 1 }'
RTR.type TimeEntry, :hours, '() -> (Float or nil)'
# fails: String#to_hours
RTR.type String, :to_hours, '() -> (Float or nil) r { r.nil? || r >= 0 }'
RTR.type Redmine::Pagination::Paginator, :offset, '() -> Integer r { r >= 0 }'
RTR.type Redmine::Pagination::Paginator, :next_page, '() -> (Integer or nil) r { r.nil? || r <= last_page }'
RTR.type Redmine::Pagination::Paginator, :linked_pages, '() -> Array<Integer p { p >= 1 }> r { r.size <= 7 }'
RTR.type Redmine::Utils::DateCalculation, :add_working_days, '(Date d, Integer n { n >= 0 }) -> Date r { r >= d + n }'
RTR.type User, :allowed_to?, '(Symbol a, Project p) -> %bool r { !r if p.archived? }'
RTR.type Role, :has_permission?, '(Symbol p) -> %bool'
RTR.type Attachment, :sanitize_filename, '(String s) -> String r { !r.include?("/") && !r.include?("\\\\") }'
RTR.type Wiki, 'self.titleize', '(String t) -> String r { !r.include?(" ") && !r.include?("/") }'
# fails: Issue#leaf?
RTR.type Issue, :leaf?, '() -> %bool'
RTR.type ApplicationController, :api_offset_and_limit, '(Hash<Symbol, String> o) -> [Integer a { a >= 0 }, Integer l { 1 <= l <= 100 }]'
RTR.type VersionsController, :destroy, '() -> %any r { performed? }'
