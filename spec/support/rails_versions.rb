# frozen_string_literal: true

# The environments in which a process has each version of Rails. The installed one needs none.
module RailsVersions
  INSTALLED = {}.freeze

  def self.today
    @today ||= { "RUBYLIB" => IO.popen([File.expand_path("../../bin/vendor-rails", __dir__)], &:read).chomp }.freeze
  end

  # Each is a name, and a block that gives its environment.
  def self.each
    yield "Rails 7.2", -> { today }
    yield "the installed Rails", -> { INSTALLED }
  end
end
