# frozen_string_literal: true

module RTR
  module Infer
    # Works through methods in batches, each in a process of its own, which bounds the memory that a long run takes.
    #
    # The batches are the same for any number of jobs. A class's methods are neighbours, as they share its constructor.
    class Pool
      BATCH = 32
      # In megabytes beyond this process's own. Past the first, a process gets no further method; past the second, it
      # is stopped.
      TIRED = 150
      EXHAUSTED = 350
      POLL_SECONDS = 0.05
      private_constant :BATCH, :TIRED, :EXHAUSTED, :POLL_SECONDS

      def initialize(catalogue, budget:, jobs:)
        @catalogue = catalogue
        @budget = budget
        @jobs = jobs
      end

      # Gives a finding for each target, in order. Each is waited for inside `progress.during`.
      def run(targets, progress)
        @targets = targets
        @catalogue.prepare
        @waiting = targets.each_index.group_by { targets[_1].home.__id__ }.values.flatten.each_slice(BATCH).to_a
        @running = {}
        targets.to_h { progress.during(current_label) { receive } }.values_at(*targets.each_index)
      ensure
        @running.each_key(&:stop)
      end

      private

      def current_label = @targets[(@running.values + @waiting).first.first].label

      def start(batch)
        child = Child.new do |send|
          engine = Engine.new(@catalogue, @budget)
          batch.each { |index| send.call(engine.infer(@targets[index])) }
        end
        @running[child] = batch
      end

      # The next finding, after its target's index. A process that dies costs only the method that it was at.
      def receive
        start(@waiting.shift) while @running.size < @jobs && @waiting.any?
        child, finding, gap = await
        index = @running[child].shift
        retire(child) if finding.nil? || @running[child].empty? || child.growth > TIRED
        [index, finding || Finding.none(@targets[index], gap)]
      end

      # A process, its finding, and why it has none.
      def await
        loop do
          ready = IO.select(@running.keys, nil, nil, POLL_SECONDS)&.dig(0, 0)
          return [ready, ready.receive, "ended the process that studied it"] if ready

          swollen = @running.keys.find { |child| child.growth > EXHAUSTED }
          return [swollen, nil, "takes more than #{EXHAUSTED} MB"] if swollen
        end
      end

      def retire(child)
        rest = @running.delete(child)
        @waiting.unshift(rest) unless rest.empty?
        child.stop
      end
    end
  end
end
