# frozen_string_literal: true

require "rtr"

class Settings
  extend RTR::Annotate

  # holds: Settings.table  twin: { size: 1 } ~> [1]
  type '() -> Hash'
  def self.table = @@table ||= { size: 1 }

  # holds: Settings.reset  assuming not frozen  twin: @@uses = 0 ~> @@uses = 1
  type '() -> 0'
  def self.reset
    @@uses = 0
    @@uses
  end

  # holds: Settings.scoped  twin: = depth ~> = depth + 1
  type '(Integer depth) -> Integer r { r == depth }'
  def self.scoped(depth)
    Thread.current[:depth] = depth
    Thread.current[:depth]
  end

  # fails: Settings.on_frozen_thread
  type '() -> %any'
  def self.on_frozen_thread
    Thread.current.freeze
    Thread.current[:depth] = 1
  end

  # holds: Settings.optional  twin: Missing ~> Settings
  type '() -> :absent'
  def self.optional = defined?(Missing) ? :present : :absent

  # holds: Settings#size_of  twin: size_large = 2 ~> size_large = "2"
  type '((:small or :large)) -> Integer'
  def size_of(kind) = send("size_#{kind}")
  def size_small = 1
  def size_large = 2

  # holds: Settings#remember  twin: = 1 ~> = nil
  type '(Settings) -> Hash<%any, Integer>'
  def remember(key) = {}.tap { |table| table[key] = 1 }
end
