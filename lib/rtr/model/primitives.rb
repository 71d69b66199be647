# frozen_string_literal: true

module RTR
  class Model
    # What stand-ins are written with. Only the engine runs these, each as its function of the name that is given here.
    module Primitives
      FUNCTIONS = {
        # (object, field), (object, field, value): a ghost field.
        get: "get", set: "set",
        # (klass): a new object with no fields; any object of the class.
        make: "allocate", some_instance: "some_instance",
        # (type): any value of the type. (kind, name, *values): one that is the same whenever those are.
        fresh: "fresh", function: "unknown",
        # (name): an object that a Literal has named.
        declared: "declared",
        # (fact). (object) { fact }: it was true when the run first came by the object.
        assume: "assume", assume_at_first: "assume_at_first",
        # (what), which completes "it": the verdict is unknown if a path gets here.
        unsupported: "unsupported",
        # (klass, what): something outside the process is asked, and may raise that on purpose.
        may_raise: "may_raise",
        # (name): a note that every later path sees, so it is only a reason to know less.
        mark: "mark", marked?: "marked?",
        constant?: "constant?", input?: "input?", valid_records?: "valid_records?", concrete?: "concrete?",
        keep_unchanged: "keep_unchanged", current_thread: "current_thread"
      }.freeze

      FUNCTIONS.each_key do |name|
        define_method(name) { |*| raise Error, "#{name} is part of a stand-in, which only a proof can run" }
      end

      def some? = fresh("%bool")

      # What the adapter's ghost method `__rtr_TOPIC_NAME` gives for the receiver's class.
      def ask(receiver, topic, name) = receiver.__send__(:"__rtr_#{topic}_#{name}")

      # Raises one of a framework's exceptions.
      def fail_with(klass, record = nil) = raise(klass.__rtr_failure(record))

      # The real method, for a use that the stand-in does not cover. It may change anything, and give anything.
      def unseen(receiver, name, *all, &) = receiver.__send__(:"__rtr_other_#{name}", *all, &)

      extend self # rubocop:disable Style/ModuleFunction -- generated code calls these from outside.
    end
  end
end
