# frozen_string_literal: true

# Contracts on 40 more of Redmine 5.0's methods, picked by a hash of their names. A language model wrote them from the
# source, as a user might, before any was run. The adapter was not tuned on them.

Rails.application.eager_load!

RTR.type TimelogController, :find_time_entry, '() -> %any r { performed? || @time_entry }'
RTR.type WatchersController, :append, '() -> %any'
RTR.type WatchersController, :format_users_json, '(Array<User> users) -> Array<Hash> r { r.size == users.size }'
RTR.type IssuesHelper, :url_for_new_subtask, '(Issue) -> String', records: :valid
RTR.type ProjectsHelper, :parent_project_select_tag, '(Project) -> String'
RTR.type ProjectsHelper, :render_project_action_links, '() -> String'
RTR.type RepositoriesHelper, :filesystem_field_tags, '(Redmine::Views::LabelledFormBuilder, Repository) -> String'
RTR.type RepositoriesHelper, :render_properties, '(Hash<String, String> or nil) -> String or nil'
RTR.type UsersHelper, :additional_emails_link, '(User) -> String or nil'
RTR.type Board, :valid_parents, '() -> Array<Board> r { !r.include?(self) }', records: :valid
RTR.type Changeset, :title, '() -> String r { !r.empty? }'
RTR.type Import, :generate_filename, '() -> String r { r.size == 32 }'
RTR.type IssueRelation, :handle_issue_order, '() -> %any r { relation_type == "precedes" || delay.nil? }'
RTR.type IssueRelation, :relation_type_for, '(Issue) -> String or nil'
RTR.type IssueStatus, :<=>, '(IssueStatus) -> Integer'
RTR.type Member, :destroy, '() -> %any r { !r || destroyed? }'
RTR.type Member, :name, '() -> String', records: :valid
RTR.type Member, :role, '() -> nil'
RTR.type Member, 'self.create_principal_memberships', '(Principal, Hash<Symbol, Array<Integer>> or nil) -> Array<Member>'
RTR.type Message, :update_messages_board, '() -> %any'
RTR.type News, :cc_for_added_news, '() -> Array<String>'
RTR.type News, :visible?, '((User or nil) user) -> %bool r { !r if user.nil? }'
RTR.type Principal, :mail=, '(*%any) -> nil'
RTR.type Project, :deletable?, '(User user) -> %bool r { r if user.admin? }'
RTR.type Project, :delete_all_members, '() -> Integer r { r >= 0 }', records: :valid
RTR.type Project, :notified_users, '() -> Array<Principal>'
RTR.type Project, :principals_by_role, '() -> Hash<Role, Array<Principal>>'
RTR.type Project, :rolled_up_statuses, '() -> ActiveRecord::Relation'
RTR.type Project, 'self.default_member_role', '() -> Role'
RTR.type Project, :set_parent!, '(Project or Integer or nil) -> %bool'
RTR.type Project, :unarchive, '() -> Project r { !r.archived? }'
RTR.type Project, :update_or_create_time_entry_activities, '(Hash<String, Hash<String, String>>) -> %any'
RTR.type Repository, :diff, '(String, String, String or nil) -> Array<String> or nil'
RTR.type Repository, :extra_info, '() -> Hash or nil'
RTR.type Repository, 'self.scm_available', '() -> %bool'
RTR.type Repository, :supports_directory_revisions?, '() -> %bool'
RTR.type Repository, :valid_name?, '(String) -> %bool'
RTR.type Tracker, 'self.core_fields', '(Array<Tracker>) -> Array<String>'
RTR.type WikiPage, :content_attribute, '(:version name) -> Integer or nil'
RTR.type WikiPage, :delete_redirects, '() -> Integer r { r >= 0 }'
