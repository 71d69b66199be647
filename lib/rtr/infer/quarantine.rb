# frozen_string_literal: true

module RTR
  module Infer
    # Runs a program's code in a fork, and ends that process just before a call that might reach outside it.
    #
    # The engine has already seen the code to make no such call. This is for when the engine is wrong.
    # Ruby code can reach outside only through a method that is built in, so each of those must be listed.
    module Quarantine
      # All that these define works on memory alone. Their subclasses' own methods are not covered.
      HARMLESS = %w[
        Array BasicObject BigDecimal Class Comparable Complex Date DateTime Encoding Enumerable Enumerator
        Enumerator::Lazy Enumerator::Yielder FalseClass Float Hash Integer MatchData Math Method Module Monitor NilClass
        Numeric Proc Range Rational Regexp RTR::Native String StringScanner Struct Symbol Thread::Backtrace::Location
        Thread::Mutex Time TrueClass UnboundMethod
      ].freeze
      PARTLY_HARMLESS = {
        "Kernel" => %i[
          !~ <=> === =~ Array BigDecimal Complex Float Hash Integer Rational String __callee__ __method__ block_given?
          caller caller_locations catch class clone define_singleton_method dup enum_for eql? extend fail format freeze
          frozen? hash initialize_clone initialize_copy initialize_dup inspect instance_of? instance_variable_defined?
          instance_variable_get instance_variable_set instance_variables is_a? itself kind_of? lambda loop method
          methods nil? object_id proc public_send raise remove_instance_variable respond_to? respond_to_missing? send
          singleton_class sprintf tap then throw to_enum to_s yield_self
        ],
        "Thread" => %i[[] []= current key? thread_variable_get thread_variable_set]
      }.freeze
      MOST_SECONDS = 10
      MOST_CPU_SECONDS = 2
      MOST_GROWTH = 1 << 29
      private_constant :HARMLESS, :PARTLY_HARMLESS, :MOST_SECONDS, :MOST_CPU_SECONDS, :MOST_GROWTH

      class << self
        # The block's value, or nil if it was stopped. It is given a proc that runs a proc under watch.
        def value
          Child.value(MOST_SECONDS) do
            limit_resources
            yield method(:watch)
          end
        end

        private

        def watch(code)
          watching = true
          trace = TracePoint.new(:c_call, :call) { |call| Process.exit!(true) if watching && !harmless?(call) }
          trace.enable
          code.call
        ensure
          watching = false
          trace.disable
        end

        def harmless?(call)
          return true if call.event == :call && !call.path.start_with?("<internal:")

          owner = VM::Reflect.home(call.defined_class)
          name = VM::Reflect.label(owner)
          HARMLESS.include?(name) || PARTLY_HARMLESS[name]&.include?(call.method_id) || plain_data?(owner, call)
        end

        # Ruby defines these methods itself, in classes that the program makes.
        def plain_data?(owner, call)
          VM::Reflect.below?(owner, Exception) || VM::Reflect.below?(owner, Struct) ||
            %i[reader writer].include?(Native.method_kind(VM::Reflect.own_method(call.defined_class, call.callee_id)))
        end

        def limit_resources
          Process.setrlimit(:CPU, MOST_CPU_SECONDS)
          kilobytes = File.read("/proc/self/status")[/^VmSize:\s*(\d+)/, 1].to_i
          Process.setrlimit(:AS, (kilobytes * 1024) + MOST_GROWTH)
        rescue SystemCallError
          nil
        end
      end
    end
  end
end
