# frozen_string_literal: false

# Each reading may give anything, since no proof may rest on today's environment.
module ENV
  def self.[](name) = __environment(name)
  def self.key?(name) = !__environment(name).nil?
  def self.include?(name) = !__environment(name).nil?

  def self.fetch(name, default = __none)
    found = __environment(name)
    return found if found
    return yield(name) if block_given?

    __given?(default) ? default : raise(KeyError, "key not found")
  end
end

module Kernel
  def __environment(name)
    raise ArgumentError, "bad environment variable name" if __to_str(name).include?("\0")

    __chance("reads the environment")
    __presume(:valid_utf8)
    return unless __some(:boolean)

    # The system ends each value at its first null byte.
    __some(:string).tap { |value| __assume(!value.include?("\0")) }.freeze
  end
end
