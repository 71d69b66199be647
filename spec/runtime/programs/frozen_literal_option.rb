# frozen_string_literal: true

# String literals are frozen if they were compiled so, whatever the compiler's option is by now.
require "rtr"
require "tmpdir"
require_relative "../assertions"
extend Assertions

Dir.mktmpdir do |directory|
  { "Frozen" => [true, ""], "Thawed" => [true, "# frozen_string_literal: false"], "Plain" => [false, ""] }
    .each do |name, (freezes, comment)|
    File.write(path = File.join(directory, "#{name}.rb"), <<~RUBY)
      #{comment}
      class #{name}
        extend RTR::Annotate
        type '() -> String'
        def greet = "hello" << "!"
      end
    RUBY
    RubyVM::InstructionSequence.compile_option = { frozen_string_literal: freezes }
    load path
  end
  raised(RTR::VerificationError) { RTR.verify }
end

same(%i[refuted proved proved], %w[Frozen Thawed Plain].map { verdict("#{_1}#greet") })
