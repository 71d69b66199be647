# frozen_string_literal: true

require_relative "pool/worker"

module RTR
  # Works through batches of items, each batch in a fork of the loaded program.
  #
  # A process that dies costs only the item that it was at: another takes the rest of its batch.
  class Pool
    # In megabytes beyond this process's own. Past `soft` a worker gets no further item, and past `hard` it is stopped.
    MemoryLimits = Struct.new(:soft, :hard)
    # In place of an item's result. The `cause` is :died or :memory.
    Lost = Struct.new(:cause)
    # What is left of a batch: the `items` whose results have yet to come.
    Share = Struct.new(:items, :singly)
    POLL_SECONDS = 0.05
    private_constant :Share, :POLL_SECONDS

    # The block runs in a worker. It is given some items (one if `singly`), and gives the results of the first few.
    def initialize(batches, jobs:, singly: false, memory: nil, &work)
      @waiting = batches.map { |items| Share.new(items.dup, singly) }
      @jobs = jobs
      @memory = memory
      @work = work
      @running = {}
      @results = {}.compare_by_identity
      fill
    end

    # Waits for that very item's result.
    def take(item)
      receive until @results.key?(item)
      @results.delete(item)
    end

    def stop = @running.each_key(&:stop).clear

    private

    def fill = (start(@waiting.shift) while @running.size < @jobs && @waiting.any?)

    def start(batch)
      worker = Worker.new(@running.keys) do |reply|
        until batch.items.empty?
          results = @work.call(batch.singly ? batch.items.first(1) : batch.items)
          batch.items.shift(results.size)
          results.each(&reply)
        end
      end
      @running[worker] = batch
    end

    def receive
      fill
      ready, = IO.select(@running.keys, nil, nil, @memory && POLL_SECONDS)
      ready&.each { |worker| hear(worker) }
      @running.keys.select { |worker| past?(:hard, worker) }.each { |worker| lose(worker, :memory) } unless ready
    end

    def hear(worker)
      result = worker.receive { return lose(worker, :died) }
      items = @running[worker].items
      @results[items.shift] = result
      retire(worker) if items.empty? || past?(:soft, worker)
    end

    # A worker that was given several items may have been at any of them, so they are tried again singly.
    def lose(worker, cause)
      batch = @running[worker]
      @results[batch.items.shift] = Lost.new(cause) if batch.singly
      batch.singly = true
      retire(worker)
    end

    def retire(worker)
      batch = @running.delete(worker)
      @waiting.unshift(batch) unless batch.items.empty?
      worker.stop
    end

    def past?(limit, worker) = @memory && worker.growth > @memory[limit]
  end
end
