# frozen_string_literal: true

# Loading the gem adds no method to Object and starts nothing, and an annotated method counts in Coverage.
require "coverage"
require "tmpdir"
require_relative "../assertions"
extend Assertions

def methods_of_object = Object.instance_methods + Object.private_instance_methods

before = [methods_of_object, Object.ancestors, Module.ancestors, Dir["/proc/self/task/*"].size]
Coverage.start

Dir.mktmpdir do |directory|
  # It is loaded before the gem, so its text has to be read again and compared.
  File.write(path = File.join(directory, "covered.rb"), <<~RUBY)
    class Covered
      def size(x)
        return -x if x.negative?

        x
      end
    end
  RUBY
  load path
  require "rtr"
  same before, [methods_of_object, Object.ancestors, Module.ancestors, Dir["/proc/self/task/*"].size]

  RTR.type Covered, :size, '(Integer) -> Integer r { r >= 0 }'
  same [1, 2, 3], ([1, 2, -3].map { |x| Covered.new.size(x) })
  same :proved, verdict("Covered#size")
  same [3, nil, 2], Coverage.result[path][2, 3]
end

same [before.first.sort, Covered], [methods_of_object.sort, Marshal.load(Marshal.dump(Covered.new)).class]
same [], Process.waitall
