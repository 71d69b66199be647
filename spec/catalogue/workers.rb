# frozen_string_literal: true

require "etc"

# Maps over items in forked processes. Each batch has a new one, so the classes that it defines do not pile up.
module Workers
  def self.map(items, batch:, jobs: nil, &work)
    queue = Queue.new(items.each_slice(batch).with_index.to_a).close
    results = []
    threads = Array.new(jobs || [Etc.nprocessors, 4].min) do
      Thread.new do
        while (slice, index = queue.pop)
          results[index] = in_child(slice, &work)
        end
      end
    end
    threads.each(&:join)
    results.flatten(1)
  end

  def self.in_child(items, &)
    IO.popen("-") do |pipe|
      next Marshal.load(pipe) if pipe # rubocop:disable Security/MarshalLoad -- It comes from our own child.

      output = $stdout.dup
      $stdout.reopen($stderr).sync = true
      Marshal.dump(items.map(&), output)
      output.flush
    end
  end
end
