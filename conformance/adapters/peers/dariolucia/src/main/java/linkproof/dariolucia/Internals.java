package linkproof.dariolucia;

import java.lang.reflect.Field;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.Map;

/**
 * The private members of a library class. The engines make their own threads and timer and take
 * none from outside, so reflection is the only way to put them on the tester's clock.
 */
final class Internals<T> {
  private final Class<T> owner;
  private final Map<String, Field> fields = new HashMap<>();
  private final Map<String, Method> methods = new HashMap<>();

  Internals(Class<T> owner) {
    this.owner = owner;
    for (Field field : owner.getDeclaredFields()) {
      field.setAccessible(true);
      fields.put(field.getName(), field);
    }
    for (Method method : owner.getDeclaredMethods()) {
      if (method.getParameterCount() == 0) {
        method.setAccessible(true);
        methods.put(method.getName(), method);
      }
    }
  }

  <V> V get(T target, String field, Class<V> type) {
    try {
      return type.cast(member(fields, field).get(target));
    } catch (IllegalAccessException denied) {
      throw new IllegalStateException(denied);
    }
  }

  void set(T target, String field, Object value) {
    try {
      member(fields, field).set(target, value);
    } catch (IllegalAccessException denied) {
      throw new IllegalStateException(denied);
    }
  }

  void call(T target, String method) {
    try {
      member(methods, method).invoke(target);
    } catch (IllegalAccessException denied) {
      throw new IllegalStateException(denied);
    } catch (InvocationTargetException wrapper) {
      throw wrapper.getCause() instanceof RuntimeException thrown
          ? thrown
          : new IllegalStateException(wrapper.getCause());
    }
  }

  private <M> M member(Map<String, M> members, String name) {
    M member = members.get(name);
    if (member == null) {
      throw new IllegalStateException("this version of " + owner.getName() + " has no " + name);
    }
    return member;
  }
}
