import { useState } from 'react';

export interface Todo {
  title: string;
  isDone: boolean;
}

export function useTodos() {
  const [todos, setTodos] = useState<Todo[]>([]);
  return {
    todos,
    add: (title: string) => setTodos([...todos, { title, isDone: false }]),
    toggle: (todo: Todo) =>
      setTodos(todos.map((each) => (each === todo ? { ...todo, isDone: !todo.isDone } : each))),
  };
}
