# frozen_string_literal: true

require "rtr"

class Job
  extend RTR::Annotate

  def initialize = @attempts = 0

  # fails: Job#next_attempt  by: MailJob.new.next_attempt
  type '() -> Integer'
  def next_attempt = @attempts + 1
end

class MailJob < Job
  def initialize = @queue = :mail
end
