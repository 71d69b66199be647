# frozen_string_literal: false

class Thread
  def self.current = __current_thread
  def [](key) = __thread_variable(__local_key(key))

  def []=(key, value)
    __check_frozen(self)
    __set_thread_variable(__local_key(key), value)
  end

  def key?(key) = !__thread_variable(__local_key(key)).nil?

  # A lock that this run holds has no `@__free`. That another thread holds it only makes this one wait.
  class Mutex
    def initialize = @__free = true

    def synchronize
      raise ThreadError, "must be called with a block" unless block_given?

      __unsupported("locks a Mutex that it may hold already") if __unset?(self, :@__free)
      __presume(:lock_is_free, self)
      begin
        __set(self, :@__free, __none)
        yield
      ensure
        @__free = true
      end
    end
  end
end
