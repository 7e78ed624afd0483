import { type FormEvent, useState } from 'react';
import { useTodos } from '@/use-todos';
import styles from './todo-list.module.css';

export function TodoList() {
  const { todos, add, toggle } = useTodos();
  const [draft, setDraft] = useState('');

  function submit(event: FormEvent) {
    event.preventDefault();
    add(draft.trim());
    setDraft('');
  }

  return (
    <form onSubmit={submit}>
      <input
        aria-label="New task"
        value={draft}
        onChange={(event) => setDraft(event.target.value)}
      />
      <button disabled={draft.trim() === ''}>Add</button>
      {todos.map((todo, index) => (
        <label key={index} className={todo.isDone ? styles.done : undefined}>
          <input type="checkbox" checked={todo.isDone} onChange={() => toggle(todo)} />
          {todo.title}
        </label>
      ))}
      <p role="status">{todos.filter((todo) => !todo.isDone).length} left</p>
    </form>
  );
}
