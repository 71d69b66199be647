require "rtr"

# `blocks: :pure` speaks of the blocks that a method is given, not of those that it writes.
class BlockEffects
  extend RTR::Annotate

  # holds: BlockEffects#once
  type '() { () -> %any } -> %any', modular: true, pure: true, blocks: :pure
  def once = yield

  # never proved: BlockEffects#push_once  by: BlockEffects.new.push_once
  type '() -> Integer r { r == 0 }', blocks: :pure
  def push_once
    items = []
    once { items << 1 }
    items.size
  end

  # holds: BlockEffects#size_around
  type '(Array items) { () -> %any } -> Integer r { r == items.size }', modular: true, blocks: :pure
  def size_around(items)
    size = items.size
    yield
    size
  end

  # never proved: BlockEffects#grow_meanwhile  by: BlockEffects.new.grow_meanwhile
  type '() -> true'
  def grow_meanwhile
    items = []
    size_around(items) { items << 1 } == items.size
  end

  # The second proc has no signature, but it can still be called.
  # never proved: BlockEffects#counter  by: read, bump = BlockEffects.new.counter; bump.call; read.call
  type '() -> [{ () -> Integer r { r == 0 } }, Proc]'
  def counter
    count = 0
    [-> { count }, -> { count += 1 }]
  end
end
