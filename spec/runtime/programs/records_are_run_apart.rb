# frozen_string_literal: true

# What a model's scopes and casts do while it is verified leaves no file and no row, and its counterexample reproduces.
require "logger"
require "tmpdir"
require "rtr/active_record"
require_relative "../assertions"
extend Assertions

ActiveRecord::Base.establish_connection(adapter: "sqlite3", database: ":memory:")
%i[audits notes drafts documents crates people].each do |name|
  ActiveRecord::Base.connection.create_table(name) { |t| t.integer :n }
end

class Model < ActiveRecord::Base
  extend RTR::Annotate

  self.abstract_class = true
end

class Audit < Model; end

class Note < Model
  attribute :rank, :integer, default: -> { Audit.create!(n: 1).n }

  type "() -> Integer"
  def fresh = Note.new.n + 1
end

class Draft < Model
  default_scope { connection.raw_connection.execute("INSERT INTO audits (n) VALUES (2)") && all }

  type "() -> Integer"
  def following = n + 1
end

class Document < Model
  cattr_accessor :journal
  default_scope { where(n: File.write(journal, "looked up\n", mode: "a")) }

  type "() -> Integer"
  def length = n
end

class Crate < Model
  default_scope { where(n: 12) }

  type "() -> Integer"
  def cents_each = 600 / (n || 1)
end

class Person < Model
  type "() -> Integer r { r > 0 }"
  def columns_shown = respond_to?(:n) ? 1 : 0
end

RTR.configuration.on_refuted = ->(*) {}
Dir.mktmpdir do |directory|
  Document.journal = File.join(directory, "journal")
  results = RTR.verify.to_h { |result| [result.subject, result] }

  same [], Dir.children(directory)
  same [], Audit.pluck(:n)
  same [], results.values.map(&:reason).grep(/internal error/)
  line = results.fetch("Crate#cents_each").counterexample.ruby
  raised(ZeroDivisionError) { eval(line) } # rubocop:disable Security/Eval
end

# A proof assumes that every column was loaded, so its result is still checked.
Person.create!(n: 1)
raised(RTR::ContractError) { Person.select(:id).first.columns_shown }
