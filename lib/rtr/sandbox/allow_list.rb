# frozen_string_literal: true

module RTR
  module Sandbox
    # The built-in methods that stay inside the process. Ruby code can reach outside only through a built-in method.
    module AllowList
      # All that these define works on memory alone. Their subclasses' own methods are not covered.
      WHOLLY = %w[
        Array BasicObject BigDecimal Binding CGI::Escape Class Comparable Complex Coverage Data Date DateTime
        Digest::Base Digest::Class Digest::Instance Encoding Encoding::Converter Enumerable Enumerator
        Enumerator::ArithmeticSequence Enumerator::Chain Enumerator::Generator Enumerator::Lazy Enumerator::Producer
        Enumerator::Yielder ERB::Escape ERB::Util FalseClass Fiber File::Stat FileTest Float Hash Integer
        JSON::Ext::Generator::State JSON::Ext::Parser JSON::Ext::ParserConfig Marshal MatchData Math Method Module
        Monitor NameError::message NilClass Numeric ObjectSpace::WeakKeyMap ObjectSpace::WeakMap Proc Psych
        Psych::ClassLoader Psych::Parser Psych::Visitors::ToRuby RTR::Native RTR::Native::Sandbox Random Random::Base
        Random::Formatter Range Rational Refinement Regexp RubyVM::AbstractSyntaxTree RubyVM::AbstractSyntaxTree::Node
        RubyVM::InstructionSequence Set String StringIO StringScanner Struct Symbol Thread Thread::Backtrace
        Thread::Backtrace::Location Thread::ConditionVariable Thread::Mutex Thread::Queue Thread::SizedQueue ThreadGroup
        Time TracePoint TrueClass UnboundMethod Warning Warning::buffer
      ].freeze
      PARTLY = {
        "Kernel" => %i[
          !~ <=> === =~ Array BigDecimal Complex Float Hash Integer Rational String __callee__ __dir__ __method__ abort
          at_exit autoload autoload? binding block_given? caller caller_locations catch class clone
          define_singleton_method dup enum_for eql? eval exit extend fail format freeze frozen? hash initialize_clone
          initialize_copy initialize_dup inspect instance_of? instance_variable_defined? instance_variable_get
          instance_variable_set instance_variables is_a? itself kind_of? lambda load local_variables loop method methods
          nil? object_id p print printf private_methods proc protected_methods public_method public_methods public_send
          putc puts raise rand remove_instance_variable require require_relative respond_to? respond_to_missing? send
          singleton_class singleton_method singleton_methods sleep sprintf srand tap then throw to_enum to_s warn
          yield_self
        ],
        "Dir" => %i[[] children close each each_child entries exist? foreach getwd glob open pwd],
        "File" => %i[
          absolute_path absolute_path? basename directory? dirname executable? exist? expand_path extname file? fnmatch
          fnmatch? join mtime path readable? realpath size split stat symlink?
        ],
        "GC" => %i[count stat],
        "IO" => %i[closed? external_encoding fileno inspect internal_encoding isatty set_encoding sync tty?],
        "ObjectSpace" => %i[each_object],
        "Prism" => %i[parse_file],
        "Process" => %i[clock_gettime pid],
        "Ractor" => %i[[] []= current main main? make_shareable shareable? store_if_absent]
      }.freeze
      private_constant :WHOLLY, :PARTLY

      class << self
        # `holder` has the method, perhaps as an alias of another module's, and `name` is its original name.
        def include?(holder, name)
          method = built_in(holder, name)
          return true if method && %i[reader writer].include?(Native.method_kind(method))

          listed?((Native.method_origin(method) if method) || holder, name)
        end

        private

        # An annotated accessor, too, is kept under another name.
        def built_in(holder, name)
          native = ->(method) { method&.original_name == name && !%i[def block].include?(Native.method_kind(method)) }
          find = ->(names) { names.map { |own| VM::Reflect.own_method(holder, own) }.find(&native) }
          find.call([name]) || find.call(VM::Reflect.own_names(holder))
        end

        def listed?(origin, name)
          owner = VM::Reflect.home(origin)
          label = VM::Reflect.label(owner)
          WHOLLY.include?(label) || PARTLY[label]&.include?(name) || label.start_with?("JSON::Ext::Generator::") ||
            singleton_of_memory?(origin) || plain_data?(owner)
        end

        def singleton_of_memory?(holder)
          [ENV, TOPLEVEL_BINDING.receiver, $LOAD_PATH, $LOADED_FEATURES].any? { _1.singleton_class.equal?(holder) }
        end

        # Ruby defines these methods itself, in classes that the program makes.
        def plain_data?(owner)
          [Exception, Struct, *(::Data if defined?(::Data.define))].any? { |base| VM::Reflect.below?(owner, base) }
        end
      end
    end
  end
end
