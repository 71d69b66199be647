# frozen_string_literal: true

# `rake test:rubies` has only the gems that come with each Ruby. Anywhere else, a missing gem is a failure.
module OtherRubies
  def self.running? = ENV.key?("RTR_OTHER_RUBY")

  def self.lacks_gem?(errors) = running? && errors.match?(/cannot load such file -- (?!rtr)\w+ \(LoadError\)/)
end
