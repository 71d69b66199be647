# frozen_string_literal: true

module RTR
  module VM
    # Keeps the text of evaluated strings, which cannot be had later.
    module Scripts
      # For RubyVM::InstructionSequence, which Forwardable compiles its methods with, and which fires no event.
      module Compiling
        def compile(text, ...) = __rtr_compile(text, ...).tap { |iseq| Scripts.note(iseq, text) }
        def new(text, ...) = __rtr_new(text, ...).tap { |iseq| Scripts.note(iseq, text) }
      end
      private_constant :Compiling

      class << self
        # Ruby can keep it, but some versions then read every evaluated string as UTF-8. There it is noted here.
        def keep
          before = RubyVM.keep_script_lines
          RubyVM.keep_script_lines = true
          return if eval("__ENCODING__".b) == Encoding::BINARY # rubocop:disable Security/Eval

          RubyVM.keep_script_lines = before
          TracePoint.new(:script_compiled) { |event| note(event.instruction_sequence, event.eval_script) }.enable
          Patches.apply(Compiling, RubyVM::InstructionSequence.singleton_class)
        end

        def note(iseq, text)
          tag(iseq, String.new(text)) if String === text && !Hooks.quiet? && VM.main_ractor?
        end

        # Nil if they were not kept.
        def lines(iseq) = iseq.script_lines || Native.slot(iseq, :rtr_script)&.b&.lines

        private

        def tag(iseq, text)
          iseq.each_child do |child|
            Native.fill_slot(child, :rtr_script, text)
            tag(child, text)
          end
        end
      end
    end
  end
end
