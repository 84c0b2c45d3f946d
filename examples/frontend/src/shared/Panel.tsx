import type { ReactNode, Ref } from 'react';

interface Props {
  title: string;
  className?: string;
  /** Shown beside the title. */
  tools?: ReactNode;
  /** A panel can take the focus, for when the control that had it goes. */
  ref?: Ref<HTMLElement>;
  children: ReactNode;
}

export function Panel({ title, className = '', tools, ref, children }: Props) {
  return (
    <section ref={ref} tabIndex={-1} className={`panel ${className}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        {tools}
      </header>
      {children}
    </section>
  );
}
