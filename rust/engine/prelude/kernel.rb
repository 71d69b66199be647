# frozen_string_literal: false

class BasicObject
  def initialize = nil
  def ==(other) = __identical?(self, other)
  def equal?(other) = __identical?(self, other) || __interned_alike?(self, other)
  def !=(other) = __send(self, :==, other) ? false : true
  def __id__ = __by_address { __unknown(:integer, :object_id, self) }
  def ! = self ? false : true
  def instance_eval(&block) = block ? instance_exec(self, &block) : __unsupported("evaluates a String")

  def method_missing(_name, *_args)
    raise NameError, "undefined local variable or method" if __marked?(:bare_name) && __some(:boolean)

    raise NoMethodError, "undefined method"
  end
end

module Kernel
  def nil? = __identical?(self, nil)
  def ===(other) = __equal?(self, other)
  def eql?(other) = __identical?(self, other)
  def <=>(other) = __equal?(self, other) ? 0 : nil
  def =~(_other) = nil
  def hash = __real?(self) ? __unknown(:integer, :hash, self) : __by_address { __unknown(:integer, :hash, self) }
  def object_id = __by_address { __real?(self) ? __some(:integer) : __unknown(:integer, :object_id, self) }
  def to_s = __by_address { __some(:string) }
  def inspect = __by_address { __trust_nested.then { __some(:string) } }
  def class = __class(self)
  def is_a?(type) = __is_a?(self, type)
  alias kind_of? is_a?
  def instance_of?(type) = __is_a?(self, type) && __identical?(__class(self), type)
  def itself = self
  def frozen? = __frozen?(__may_be_unusual(self))
  def freeze = __freeze(self)
  def respond_to_missing?(_name, _all) = false
  def instance_variable_get(name) = __get(self, __field_name(name))
  def instance_variable_set(name, value) = __set(self, __field_name(name), value)
  def instance_variable_defined?(name) = __set?(self, __field_name(name))

  def enum_for(name = :each, *args)
    block_given? ? __unsupported("gives an Enumerator a size") : __enum(self, name, *args)
  end
  alias to_enum enum_for

  def initialize_dup(original) = __send(self, :initialize_copy, original).then { self }
  def initialize_clone(original) = __send(self, :initialize_copy, original).then { self }
  def format(template, *values) = __format(__to_str(template), values)
  alias sprintf format
  def then = block_given? ? yield(self) : __unsupported("calls `then` without a block")
  alias yield_self then

  def catch(tag = __allocate(Object)) = __catch(tag) { yield tag }
  def throw(tag, value = nil) = __throw_to(tag, value)

  def caller(start = 1)
    __varies("asks for its callers")
    __unsupported("asks for frames by something other than a number") unless Integer === start && start >= 0
    __some(:strings) if start <= 1 || __some(:boolean)
  end

  def !~(other)
    plain = (String === self && Regexp === other) || (Regexp === self && String === other)
    return __send(self, :=~, other) ? false : true unless plain && __builtin?(self, :=~)

    (Regexp === self ? __find_start(self, other) : __find_start(other, self)).nil?
  end

  def tap
    yield self
    self
  end

  def initialize_copy(original)
    return self if __identical?(self, original)

    same = __identical?(__class(__check_frozen(self)), __class(original))
    same ? self : raise(TypeError, "initialize_copy should take same class object")
  end

  def dup
    copy = __copy(self)
    __send(copy, :initialize_dup, self) unless __real?(self) || __identical?(copy, self)
    copy
  end

  def clone
    copy = __copy(self)
    return copy if __real?(self) || __identical?(copy, self)

    __send(copy, :initialize_clone, self)
    __frozen?(self) ? __freeze(copy) : copy
  end

  def respond_to?(name, all = false)
    return true if __has_method?(self, name, all)

    __send(self, :respond_to_missing?, name.to_sym, all ? true : false) ? true : false
  end

  def proc(&block)
    raise ArgumentError, "tried to create Proc object without a block" unless block

    __keep(block)
  end

  def loop
    return __enum(self, :loop) unless block_given?

    begin
      yield while true
    rescue StopIteration
      __unsupported("ends a `loop` with StopIteration")
    end
  end

  def raise(error = __none, message = __none, backtrace = nil, cause: __none, **options)
    message = __plain_message(error, message, backtrace, options)
    raise ArgumentError, "only cause is given with no arguments" if __given?(cause) && !__given?(error)

    __rethrow unless __given?(error)
    text = __try_convert(error, String, :to_str) unless Module === error || __given?(message)
    return __throw(__caused(__send(RuntimeError, :new, text), cause)) if text
    raise TypeError, "exception class/object expected" unless __answers?(error, :exception)

    error = __given?(message) ? __send(error, :exception, message) : __send(error, :exception)
    raise TypeError, "exception object expected" unless Exception === error

    __caused(error, cause)
    __send(error, :backtrace) unless __builtin?(error, :backtrace)
    __throw(error)
  end
  alias fail raise

  def Integer(value, base = __none, exception: true)
    if String === value
      __unsupported("parses in an odd base") if __given?(base) && !(Integer === base && base >= 2 && base <= 36)
      return value.to_i if !__given?(base) && value.match?(/\A-?(0|[1-9][0-9]*)\z/)
      return __unknown(:integer, :Integer, value, __given?(base) ? base : 0) if __parses?(value, base)
      return unless exception

      raise ArgumentError, "invalid value for Integer()"
    end
    __unsupported("calls Integer() with options") if __given?(base) || !exception
    __refuse_nil("can't convert nil into Integer") if value.nil?

    number = __try_convert(value, Integer, :to_int)
    __unsupported("parses a `to_str`, which depends on the version of Ruby") if !number && __answers?(value, :to_str)
    number || __convert(value, Integer, :to_i)
  end

  def Float(value, exception: true)
    return value.to_f if __real?(value)
    return value.to_f if String === value && value.match?(/\A-?[0-9]+(\.[0-9]+)?\z/)
    return __unknown(:float, :Float, value) if String === value && __parses?(value)
    return if !exception && (String === value || value.nil?)
    raise ArgumentError, "invalid value for Float()" if String === value

    __refuse_nil("can't convert nil into Float") if value.nil?

    __unsupported("calls Float() on an object")
  end

  def Rational(numerator, denominator = 1)
    __refuse_nil("can't convert nil into Rational") if numerator.nil? || denominator.nil?

    exact = __real?(numerator) && __real?(denominator)
    exact ? numerator.to_r / denominator.to_r : __unsupported("calls Rational() on something that is not a number")
  end

  def String(value) = __try_convert(value, String, :to_str) || __convert(value, String, :to_s)
  def Array(value) = __try_convert(value, Array, :to_ary) || __try_convert(value, Array, :to_a) || [value]
  def Hash(value) = value.nil? || (Array === value && value.empty?) ? {} : __convert(value, Hash, :to_hash)

  def rand(limit = nil)
    __chance("draws a random number")
    return limit.begin + rand(limit.size) if Range === limit && Integer === limit.begin && limit.size > 0

    __unsupported("draws a random number below an odd limit") unless limit.nil? || (Integer === limit && limit > 0)
    drawn = limit ? __some(:integer) : __some(:float)
    __assume(drawn >= 0 && drawn < (limit || 1))
    drawn
  end
end
