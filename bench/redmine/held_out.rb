# frozen_string_literal: true

# Contracts on 40 more of Redmine 5.0's methods, picked by a hash of their names. A language model wrote them from the
# source, as a user might, before any was run. Nothing was tuned on them.

Rails.application.eager_load!

RTR.type AccountController, :prevent_twofa_session_replay, '() -> %any'
RTR.type ApplicationHelper, :export_csv_encoding_select_tag, '() -> String or nil'
RTR.type ApplicationHelper, :parse_sections, '(String, Project, %any, %any, %bool, Hash<Symbol, Hash>) -> String or nil'
RTR.type ApplicationHelper, :principals_options_for_select, '(Array<Principal>, ?String) -> String r { r.html_safe? }'
RTR.type Attachment, :validate_max_file_size, '() -> %any'
RTR.type AttachmentsHelper, :render_file_content, '(Attachment, String) -> String'
RTR.type Board, :reload, '() -> Board r { r.equal?(self) }'
RTR.type DocumentCategoryCustomField, :type_name, '() -> Symbol'
RTR.type Enumeration, :<=>, '(Enumeration) -> Integer'
RTR.type Issue, 'self.by_assigned_to', '(Project, ?%bool) -> Array<Hash>'
RTR.type Issue, :behind_schedule?, '() -> %bool r { !r if due_date.nil? }'
RTR.type Issue, :copy_from, '(Issue) -> Issue r { r.copy? }'
RTR.type Issue, :reschedule_on, '(Date day) -> Date r { r >= day }'
RTR.type Issue, :valid_parent_project?, '(Issue or nil parent) -> %bool r { r if parent.nil? }'
RTR.type IssuePriority, 'self.default_or_middle', '() -> IssuePriority or nil'
RTR.type IssueRelation::Relations, :initialize, '(Issue, Array<IssueRelation> all) -> self r { r.size == all.size }'
RTR.type IssuesHelper, :issue_spent_hours_details, '(Issue) -> String or nil', records: :valid
RTR.type IssuesHelper, :render_issues_stats, '(Integer a { a >= 0 }, Integer b { b >= 0 }) -> String or nil'
RTR.type IssuesHelper::IssueFieldsRows, :size, '() -> Integer r { r >= 0 }'
RTR.type Journal, :visible?, '(User) -> %bool'
RTR.type JournalsController, :diff, '() -> %any r { performed? || @diff }'
RTR.type Member, :deletable?, '(User) -> %bool', records: :valid
RTR.type MyController, :reset_api_key, '() -> %any r { performed? }'
RTR.type MyController, :reset_rss_key, '() -> %any r { performed? }'
RTR.type PreviewsController, :news, '() -> %any r { performed? }'
RTR.type Project, :activities, '(?%bool) -> ActiveRecord::Relation'
RTR.type Query, :default_display_type, '() -> String'
RTR.type Query, :sort_criteria=, '(String) -> Array r { r.size <= 3 }'
RTR.type Query, :total_for, '(Symbol) -> %real'
RTR.type Repository::Filesystem, 'self.human_attribute_name', '(Symbol or String) -> String'
RTR.type Repository::Git, :fetch_changesets, '() -> %any'
RTR.type Repository::Mercurial, 'self.human_attribute_name', '(Symbol or String) -> String'
RTR.type Role, :<=>, '(Role or nil) -> Integer r { -1 <= r <= 1 }'
RTR.type Setting, 'self.twofa_from_params', '(String given) -> String r { r == given }'
RTR.type TimelogController, :index, '() -> %any r { performed? }'
RTR.type Tracker, :issue_statuses, '() -> Array<IssueStatus>'
RTR.type TwofaBackupCodesController, :confirm, '() -> Hash'
RTR.type User, :lock, '() -> Integer r { locked? }'
RTR.type User, :salt_password, '(String) -> Time r { salt.size == 32 }'
RTR.type UserImport, :extend_object, '(Array<String>, ImportItem, User) -> %any'
