# frozen_string_literal: true

module RTR
  # A pipe in the file system, on which the processes of a user's command send lines to this one.
  module NamedPipe
    # Makes the pipe. Gives the block's value, and the lines that were sent while it ran. None may be empty.
    def self.listen(path)
      File.mkfifo(path, 0o600)
      File.open(path, "r+b") do |pipe|
        listener = Thread.new { pipe.each_line(chomp: true).take_while { |line| !line.empty? } }
        [yield, pipe.syswrite("\n") && listener.value]
      ensure
        listener&.kill&.join
      end
    end
  end
end
