# frozen_string_literal: false

class Proc
  def >>(other) = __callable(other).then { ->(*args, &block) { __send(other, :call, call(*args, &block)) } }
  def <<(other) = __callable(other).then { ->(*args, &block) { call(__send(other, :call, *args, &block)) } }
  def inspect = __by_address { __some(:string) }
  alias to_s inspect
  def hash = __by_address { __some(:integer) }
  def ==(other) = Proc === other && (__identical?(self, other) || __some(:boolean))
  alias eql? ==
  def curry = __curried(self, __plain_arity(self), [])
end

# A method stays as it is during a proof, so its name is as good as its body.
class Method
  def call(*args, &) = __send(@__receiver, @__name, *args, &)
  alias === call
  alias [] call
  def receiver = @__receiver
  def name = @__name
  def ==(other) = Method === other && (__identical?(self, other) || __some(:boolean))
  alias eql? ==

  def to_proc
    ->(*args, &block) do
      if args.size == 1 && Array === args[0] && __may_take_several?(@__receiver, @__name)
        __unsupported("yields an Array to a method with several parameters")
      end
      __send(@__receiver, @__name, *args, &block)
    end
  end
end

module Kernel
  def method(name)
    __unsupported("takes a Method that may not be defined") unless __has_method?(self, name, true)
    bound = __allocate(Method)
    __set(bound, :@__receiver, self)
    __set(bound, :@__name, name.to_sym)
    bound
  end

  def __callable(other) = __answers?(other, :call) || raise(TypeError, "callable object is expected")

  def __curried(target, arity, given)
    given.size >= arity ? target.call(*given) : ->(*more) { __curried(target, arity, given + more) }
  end
end
